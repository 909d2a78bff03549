package game

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// ErrIllegal is wrapped by every error that refuses a move, an undo or a hint.
var ErrIllegal = errors.New("not allowed")

// refusal is an ErrIllegal in words for a player.
type refusal string

func (r refusal) Error() string { return string(r) }
func (r refusal) Unwrap() error { return ErrIllegal }

const errOver = refusal("the game is over")

// Play is a game at one moment. It never changes.
type Play struct {
	arena *Arena
	line  *line
	// menu is empty once the game is over.
	menu menu
	// saviour is a winning move to list if the first page has none, else zero.
	saviour int
	outcome outcome
}

// line is a position with the moves that led to it. Plays share its beginnings.
type line struct {
	at  spot
	ply int
	// The rest tells of the last move, and is zero at the start.
	previous *line
	entry    Entry
	record   Record
}

// round is the one that the next move belongs to.
func (l *line) round() int {
	if l.at.opens() {
		return l.entry.Round + 1
	}
	return l.entry.Round
}

// earlier lists the positions before this one that opened a round, oldest first.
func (l *line) earlier() []spot {
	var spots []spot
	for l = l.previous; l != nil; l = l.previous {
		if l.at.opens() {
			spots = append(spots, l.at)
		}
	}
	slices.Reverse(spots)
	return spots
}

func (l *line) then(at spot, entry Entry, record Record) *line {
	entry.By, entry.Round = record.By, l.round()
	return &line{at: at, ply: l.ply + 1, previous: l, entry: entry, record: record}
}

type outcome struct {
	winner Role
	ending Ending
	reason string
}

// resume works out how a line goes on, or that it has ended.
func (a *Arena) resume(ctx context.Context, l *line) (*Play, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p := &Play{arena: a, line: l}
	earlier := l.earlier()
	if i := slices.Index(earlier, l.at); i >= 0 {
		p.outcome = outcome{a.rules.cycleWinner(earlier[i:]), Repeated, a.words.repeated(earlier[i:])}
		return p, nil
	}
	m, err := a.rules.menu(&scratch{ctx: ctx}, l.at)
	other := a.rules.mover(l.at).Other()
	switch {
	case err != nil && (ctx.Err() != nil || l.previous == nil || a.solution != nil):
		return nil, err
	case err != nil:
		p.outcome = outcome{Defender, Stopped, fmt.Sprintf("No fault was shown before the game had to stop: %v.", err)}
	case len(m.options) == 0 && m.cut:
		p.outcome = outcome{other, Stopped, fmt.Sprintf("No move was found within %d states, though there may be one further on.", maxLazyReach)}
	case len(m.options) == 0:
		p.outcome.winner = other
		p.outcome.ending, p.outcome.reason = a.words.stuck(l.at)
	case l.ply >= MaxMoves && l.at.opens():
		return p, p.adjudicate(ctx)
	default:
		p.menu = m.distinct()
		return p, p.findSaviour(ctx)
	}
	return p, nil
}

// distinct drops each move that leads where an earlier one does.
func (m menu) distinct() menu {
	seen := make(map[spot]bool, len(m.options))
	m.options = slices.DeleteFunc(m.options, func(o option) bool {
		again := seen[o.to]
		seen[o.to] = true
		return again
	})
	return m
}

func (p *Play) adjudicate(ctx context.Context) (err error) {
	p.outcome = outcome{Defender, Stopped, fmt.Sprintf("No fault was shown in %d moves.", MaxMoves)}
	if p.arena.solution != nil {
		p.outcome.reason = fmt.Sprintf("The game was stopped after %d moves, and goes to the player who could force a win.", MaxMoves)
		p.outcome.winner, err = p.arena.solution.favourite(ctx, p.line.at)
	}
	return err
}

// Ply returns the number of moves made.
func (p *Play) Ply() int { return p.line.ply }

// Turn returns who is to move, or nobody if the game is over.
func (p *Play) Turn() Role {
	if p.outcome.winner != "" {
		return ""
	}
	return p.arena.rules.mover(p.line.at)
}

// Winner returns who has won, or nobody yet.
func (p *Play) Winner() Role { return p.outcome.winner }

// Move makes the move with the given ID, for the player whose turn it is.
func (p *Play) Move(ctx context.Context, id int) (*Play, error) {
	if p.Turn() == "" {
		return nil, errOver
	}
	if id < 0 || id >= len(p.menu.options) {
		return nil, refusal(fmt.Sprintf("there is no move %d in this position", id))
	}
	words, o := p.arena.words, p.menu.options[id]
	entry := Entry{Move: p.move(id), Position: words.position(o.to)}
	next, err := p.arena.resume(ctx, p.line.then(o.to, entry, words.record(p.line.at, p.menu, o)))
	if err != nil {
		return nil, err
	}
	return next, nil
}

func (p *Play) move(id int) Move {
	m := p.arena.words.move(p.line.at, p.menu, p.menu.options[id])
	m.ID = id
	return m
}

// Resign ends the game in favour of the other player. It counts as a move.
func (p *Play) Resign(by Role) (*Play, error) {
	if p.Turn() == "" {
		return nil, errOver
	}
	if by.Other() == "" {
		return nil, refusal("only the attacker or the defender can resign")
	}
	entry := Entry{
		Move:     Move{ID: -1, Kind: ResignMove, Side: Left, Path: []Step{}, Text: "resign"},
		Position: p.position(),
	}
	return &Play{
		arena:   p.arena,
		line:    p.line.then(p.line.at, entry, Record{By: by, Kind: ResignMove}),
		outcome: outcome{by.Other(), Resigned, fmt.Sprintf("The %s resigned.", by)},
	}, nil
}

// Undo takes back the player's last move and all that followed it.
func (p *Play) Undo(ctx context.Context, by Role) (*Play, error) {
	for l := p.line; l.previous != nil; l = l.previous {
		if l.record.By == by {
			return p.arena.resume(ctx, l.previous)
		}
	}
	return nil, refusal("there is no move to take back")
}

// Records returns the stored form of the moves from the given ply on.
func (p *Play) Records(from int) []Record {
	records := []Record{}
	for l := p.line; l.ply > max(from, 0); l = l.previous {
		records = append(records, l.record)
	}
	slices.Reverse(records)
	return records
}

// redo makes a stored move.
func (p *Play) redo(ctx context.Context, r Record) (*Play, error) {
	if r.Kind == ResignMove {
		return p.Resign(r.By)
	}
	for id, o := range p.menu.options {
		if p.arena.words.record(p.line.at, p.menu, o) == r {
			return p.Move(ctx, id)
		}
	}
	return nil, refusal("the stored move is not legal in its position")
}
