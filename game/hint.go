package game

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// Hint returns the best move. It is also how the computer plays: Move(ctx, hint.Move.ID).
func (p *Play) Hint(ctx context.Context) (Hint, error) {
	if p.Turn() == "" {
		return Hint{}, errOver
	}
	adv, err := p.advise(ctx, p.arena.effort, false)
	if err != nil {
		return Hint{}, err
	}
	if adv.winner == Attacker && p.Turn() == Attacker && !adv.optimal {
		p.arena.hurried.Store(true)
	}
	h := Hint{Ply: p.Ply(), Move: p.move(adv.choice), Winner: adv.winner, Rounds: p.rounds(adv), Optimal: adv.optimal}
	h.Text = fmt.Sprintf("%s Try %s", outlook(p.Turn(), h, adv.doubtful), h.Move.Text)
	return h, nil
}

// rounds counts the current one too, and is zero if it is not known.
func (p *Play) rounds(adv advice) int {
	switch {
	case adv.rounds == never:
		return 0
	case p.line.at.opens():
		return int(adv.rounds)
	}
	return int(adv.rounds) + 1
}

func outlook(turn Role, h Hint, doubtful bool) string {
	switch {
	case h.Winner == "":
		return "Looking ahead shows no forced win for either player."
	case h.Winner != turn:
		return fmt.Sprintf("The %s can force a win%s, so play for time and hope for a mistake.", h.Winner, within(h.Rounds))
	case doubtful:
		return fmt.Sprintf("The %s should win, unless an earlier position gets in the way.", h.Winner)
	case turn == Attacker && !h.Optimal:
		return fmt.Sprintf("The attacker can force a win%s, though this may not be the fastest way.", within(h.Rounds))
	}
	return fmt.Sprintf("The %s can force a win%s.", h.Winner, within(h.Rounds))
}

func within(rounds int) string {
	switch rounds {
	case 0:
		return ""
	case 1:
		return " in 1 round"
	}
	return fmt.Sprintf(" in %d rounds", rounds)
}

// Review says who could have won, and which moves threw a win away. It may be
// asked of an unfinished game, where it gives as much away as a hint.
func (p *Play) Review(ctx context.Context) (Review, error) {
	var lines []*line
	for l := p.line; l != nil; l = l.previous {
		lines = append(lines, l)
	}
	slices.Reverse(lines)
	winners, err := p.winnersAlong(ctx, lines)
	if err != nil {
		return Review{}, err
	}
	r := Review{Mistakes: []Mistake{}}
	if r.Favourite, r.Rounds, err = p.arena.prospects(ctx); err != nil {
		return Review{}, err
	}
	for i, l := range lines[1:] {
		if by := l.record.By; winners[i] == by && winners[i+1] != by {
			mistake, found, err := p.arena.blame(ctx, l, winners[i+1])
			if err != nil {
				return Review{}, err
			}
			if found {
				r.Mistakes = append(r.Mistakes, mistake)
			}
		}
	}
	r.Summary = p.summary(r, winners)
	return r, nil
}

// winnersAlong returns who could force a win at each ply. All share the effort of a few moves.
func (p *Play) winnersAlong(ctx context.Context, lines []*line) ([]Role, error) {
	const moves = 8
	share := max(len(lines)/moves, 1)
	e := p.arena.effort
	e.rounds, e.lookahead = e.rounds/share, e.lookahead/share
	winners := make([]Role, len(lines))
	for i, l := range lines {
		then := p
		if l != p.line {
			var err error
			if then, err = p.arena.resume(ctx, l); err != nil {
				return nil, err
			}
		}
		if winners[i] = then.Winner(); winners[i] != "" {
			continue
		}
		adv, err := then.advise(ctx, e, true)
		if err != nil {
			return nil, err
		}
		winners[i] = adv.winner
	}
	return winners, nil
}

// prospects returns who wins from the start, and how soon.
func (a *Arena) prospects(ctx context.Context) (Role, int, error) {
	p, err := a.Start(ctx)
	if err != nil {
		return "", 0, err
	}
	if p.Winner() != "" {
		return p.Winner(), 0, nil
	}
	adv, err := p.advise(ctx, a.effort, false)
	return adv.winner, p.rounds(adv), err
}

// blame describes the last move of a line as a mistake, if a better one can be shown.
func (a *Arena) blame(ctx context.Context, l *line, winnerAfter Role) (Mistake, bool, error) {
	by := l.record.By
	before, err := a.resume(ctx, l.previous)
	if err != nil || before.Turn() != by || winnerAfter == "" {
		return Mistake{}, false, err
	}
	adv, err := before.advise(ctx, a.effort, false)
	if err != nil || adv.winner != by || adv.choice == l.entry.ID {
		return Mistake{}, false, err
	}
	m := Mistake{Ply: l.ply - 1, Round: l.entry.Round, By: by, Played: l.entry.Move, Better: before.move(adv.choice)}
	m.Text = fmt.Sprintf("In round %d the %s threw the win away with “%s”; “%s” would have kept it.", m.Round, by, m.Played.Text, m.Better.Text)
	return m, true, nil
}

func (p *Play) summary(r Review, winners []Role) string {
	sentences := []string{"Looking ahead does not show who could have forced a win."}
	if r.Favourite != "" {
		sentences[0] = fmt.Sprintf("From the start the %s could force a win%s.", r.Favourite, within(r.Rounds))
	}
	loser := p.Winner().Other()
	switch {
	case len(r.Mistakes) > 1:
		sentences = append(sentences, fmt.Sprintf("The win changed hands %d times.", len(r.Mistakes)))
		fallthrough
	case len(r.Mistakes) == 1:
		sentences = append(sentences, r.Mistakes[len(r.Mistakes)-1].Text)
	case loser != "" && r.Favourite == p.Winner():
		sentences = append(sentences, fmt.Sprintf("Nothing that the %s could have done would have changed that.", loser))
	}
	if p.outcome.ending == Resigned && winners[len(winners)-2] == loser && p.arena.rules.mover(p.line.at) != loser {
		sentences = append(sentences, fmt.Sprintf("The %s resigned in a winning position.", loser))
	}
	return strings.Join(sentences, " ")
}
