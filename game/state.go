package game

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// State returns what players and watchers are shown. Its slices must not be changed.
func (p *Play) State() State {
	s := State{
		Game:      p.arena.info,
		Ply:       p.line.ply,
		Round:     p.line.round(),
		Turn:      p.Turn(),
		Position:  p.position(),
		History:   make([]Entry, p.line.ply),
		Winner:    p.outcome.winner,
		Ending:    p.outcome.ending,
		Reason:    p.outcome.reason,
		Lookahead: p.arena.solution == nil,
	}
	for l := p.line; l.previous != nil; l = l.previous {
		s.History[l.ply-1] = l.entry
	}
	s.Moves, _ = p.Moves("", 0)
	if p.saviour >= len(s.Moves) && p.saviour > 0 {
		s.Moves = append(s.Moves, p.move(p.saviour))
	}
	s.MoreMoves = len(p.menu.options) - len(s.Moves)
	if s.Winner == "" {
		s.Prompt = p.arena.words.prompt(p.line.at)
	} else {
		s.Round = max(p.line.entry.Round, 1)
		s.Prompt = fmt.Sprintf("The %s wins. %s", s.Winner, s.Reason)
	}
	if s.Lookahead {
		s.Note = "The model is infinite or too big to solve, so the computer is only looking ahead and can be wrong."
	} else if p.arena.hurried.Load() {
		s.Note = "The game is too big to search in full: where the computer can win it does, but perhaps not in the fewest rounds."
	}
	if p.menu.cut {
		s.Note += fmt.Sprintf(" Only the moves within %d states are offered.", maxLazyReach)
	}
	return s
}

func (p *Play) position() Position {
	if p.line.previous == nil {
		return p.arena.info.Start
	}
	return p.line.entry.Position
}

// Moves returns a page of the legal moves whose side, action, target or formula
// contains filter, and how many such moves there are.
func (p *Play) Moves(filter string, offset int) (page []Move, total int) {
	page = []Move{}
	bytes := 0
	for id, o := range p.menu.options {
		if filter != "" && !p.arena.words.record(p.line.at, p.menu, o).mentions(filter) {
			continue
		}
		total++
		if total > offset && len(page) < pageMoves && (bytes < pageBytes || len(page) < pageAtLeast) {
			m := p.move(id)
			page = append(page, m)
			bytes += m.bytes()
		}
	}
	return page, total
}

func (r Record) mentions(text string) bool {
	return slices.ContainsFunc([]string{string(r.Side), r.Action, r.Via, r.Target, r.Formula},
		func(field string) bool { return strings.Contains(field, text) })
}

// bytes is roughly the size of the move in JSON.
func (m Move) bytes() int {
	const perStep = 26
	bytes := len(m.Text) + len(m.Target) + len(m.Formula)
	for _, step := range m.Path {
		bytes += perStep + len(step.Action) + len(step.Target)
	}
	return bytes
}

// findSaviour makes sure that a player who sees only the first page of moves
// is not robbed of a win.
func (p *Play) findSaviour(ctx context.Context) (err error) {
	if p.arena.solution != nil && len(p.menu.options) > pageAtLeast {
		p.saviour, err = p.winningMove(&scratch{ctx: ctx})
	}
	return err
}
