package game

import (
	"cmp"
	"context"
	"slices"
	"strings"
)

// advice is the computer's view of a position.
type advice struct {
	choice int
	// winner is nobody if a look ahead saw no end.
	winner Role
	// rounds does not count one that has begun. It is never if it is not known.
	rounds int32
	// optimal says that no move wins sooner or loses later.
	optimal bool
	// doubtful says that a repetition might yet cost the winner the game.
	doubtful bool
}

// adviser works out one move.
//
// The solution knows who wins a game that starts afresh. But a repetition ends
// the real game, so a player who has wandered may find the best line barred by
// an earlier position. Hence two searches: one on the reduced game, whose results
// all plays share, and on top of it one that knows this play's history. The
// second has nothing to do while the winner has made steady progress.
type adviser struct {
	*scratch
	*Play
	effort effort
	// skim asks only for the winner, at little cost.
	skim bool
}

func (p *Play) advise(ctx context.Context, e effort, skim bool) (advice, error) {
	a := adviser{&scratch{ctx: ctx}, p, e, skim}
	think := a.fromSolution
	if p.arena.solution == nil {
		think = a.lookAhead
	}
	adv, err := think()
	return adv, cmp.Or(err, ctx.Err())
}

func (a adviser) fromSolution() (advice, error) {
	hero, err := a.arena.favourite(a.scratch, a.line.at)
	if err != nil {
		return advice{}, err
	}
	if hero == Defender && a.arena.info.Kind != FormulaGame {
		return a.defend()
	}
	fuel := a.effort.rounds
	if a.arena.rules.mayCycle(hero, a.line.at) {
		fuel /= lastResort
	}
	h, err := a.hunt(hero, fuel)
	if err != nil {
		return advice{}, err
	}
	fallback := advice{winner: hero, rounds: never}
	switch {
	case h.won() || h.failed() || a.skim:
	case a.Turn() != hero:
		fallback.choice = h.best()
	default:
		var sure bool
		if fallback.choice, sure, err = a.arena.solution.plan(a.ctx, a.Play); err == nil && !sure {
			fallback.doubtful = true
			h, err = a.hunt(hero, fuel*lastResort)
		}
		if err != nil {
			return advice{}, err
		}
	}
	adv := a.conclude(h, fallback)
	return adv, h.err
}

// defend advises where the two sides are related.
func (a adviser) defend() (adv advice, err error) {
	keeps := 0
	if a.Turn() == Defender && !a.skim {
		if keeps, err = a.winningMove(a.scratch); err != nil {
			return advice{}, err
		}
	}
	adv = a.escape(Defender, func(at spot) bool {
		winner, failed := a.arena.glance(a.scratch, at)
		err = cmp.Or(err, failed)
		return winner == Defender || (a.Turn() == Defender && at == a.menu.options[keeps].to)
	})
	return adv, err
}

// conclude makes the most of a hunt, and returns the fallback if nothing is proved.
func (a adviser) conclude(h *hunt, fallback advice) advice {
	other := h.hero.Other()
	if h.failed() {
		return a.escape(other, func(at spot) bool { return h.within(at, probe).hopeless() })
	}
	found := fallback
	if h.won() {
		found = advice{choice: h.best(), winner: h.hero, rounds: h.most, optimal: h.exact()}
	}
	if !a.arena.rules.mayCycle(h.hero, a.line.at) {
		return found
	}
	f := a.race(h.hero, nil, found.choice).run(found.rounds, a.effort.race, found.doubtful)
	switch {
	case f.won:
		return f.advice(h.hero)
	case h.won():
		found.optimal = found.optimal && f.rounds >= h.most
	case a.arena.rules.mayCycle(other, a.line.at):
		if g := a.race(other, nil, found.choice).run(never, a.effort.race, false); g.won {
			return g.advice(other)
		}
	}
	if a.Turn() == other {
		found.choice = f.choice
	}
	return found
}

// escape advises where the winner needs only to keep to safe positions until one comes up again.
func (a adviser) escape(winner Role, safe func(spot) bool) advice {
	adv := advice{winner: winner, rounds: never}
	if a.skim {
		return adv
	}
	limit, fuel := int32(never), a.effort.race
	if a.Turn() == winner {
		adv.choice = a.firstMove(safe)
	} else {
		adv.choice = a.trap(safe)
	}
	if winner == Attacker {
		// Only some safe moves are known, and the quickest may be another.
		safe = nil
	} else if a.Turn() == Defender {
		// For the defender, to win soon is only a courtesy.
		limit, fuel = 2, fuel/50
	}
	f := a.race(winner, safe, adv.choice).run(limit, fuel, false)
	if f.won {
		return f.advice(winner)
	}
	adv.choice = f.choice
	return adv
}

// firstMove returns a move to an earlier position, or else the first one that is safe.
func (a adviser) firstMove(safe func(spot) bool) int {
	earlier := setOf(a.line.earlier())
	if i := slices.IndexFunc(a.menu.options, func(o option) bool { return o.to.opens() && earlier[o.to.key()] }); i >= 0 {
		return i
	}
	return max(slices.IndexFunc(a.menu.options, func(o option) bool { return safe(o.to) }), 0)
}

// trap returns the loser's move that leaves the winner the greatest share of wrong replies.
func (a adviser) trap(safe func(spot) bool) (choice int) {
	fuel, greatest := a.effort.race, 0.0
	for i, o := range a.menu.options {
		m, err := a.arena.rules.menu(a.scratch, o.to)
		if fuel -= m.cost(); err != nil || fuel < 0 {
			break
		}
		wrong := 0
		for _, reply := range m.options {
			if !safe(reply.to) {
				wrong++
			}
		}
		if share := float64(wrong) / float64(max(len(m.options), 1)); share > greatest {
			choice, greatest = i, share
		}
	}
	return choice
}

// lookAhead advises in a game that is not solved.
func (a adviser) lookAhead() (advice, error) {
	heroes := []Role{Attacker}
	if a.arena.info.Kind == FormulaGame {
		heroes = []Role{a.Turn(), a.Turn().Other()}
	}
	adv := advice{rounds: never}
	for _, hero := range heroes {
		h := a.huntFrom(hero, a.effort.lookahead, func(spot) (bounds, error) { return unknown(), nil })
		if h.err != nil {
			return advice{}, h.err
		}
		if adv = a.conclude(h, advice{choice: h.best(), rounds: never}); adv.winner != "" {
			return adv, nil
		}
	}
	if a.line.at.phase == answering {
		adv.choice = a.mirror(adv.choice)
	}
	return adv, nil
}

// mirror returns an answer that makes both sides read the same, or else the given one.
// Numbers, which is what the states of a file read as, mean nothing across systems.
func (a adviser) mirror(otherwise int) int {
	b := a.arena.board
	for i, o := range a.menu.options {
		if text := b.text(o.to.at[0]); o.to.opens() && text == b.text(o.to.at[1]) && !isNumber(text) {
			return i
		}
	}
	return otherwise
}

func isNumber(text string) bool { return strings.Trim(text, "0123456789") == "" }

func setOf(spots []spot) map[key]bool {
	set := make(map[key]bool, len(spots))
	for _, at := range spots {
		set[at.key()] = true
	}
	return set
}
