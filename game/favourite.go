package game

import "context"

// winningMove returns a move after which the mover is the favourite, or 0 if there is none.
func (p *Play) winningMove(sc *scratch) (int, error) {
	for _, judge := range []func(*scratch, spot) (Role, error){p.arena.glance, p.arena.favourite} {
		for id, o := range p.menu.options {
			if winner, err := judge(sc, o.to); err != nil || winner == p.Turn() {
				return id, err
			}
		}
	}
	return 0, nil
}

// favourite returns the winner from any position of a solved game, whatever came before it.
func (a *Arena) favourite(sc *scratch, at spot) (Role, error) {
	if winner, err := a.glance(sc, at); err != nil || winner != "" {
		return winner, err
	}
	return a.winnerBy(a.solution.favourite, sc, at)
}

// glance is favourite without any long work, and may return nobody.
func (a *Arena) glance(sc *scratch, at spot) (Role, error) {
	return a.winnerBy(a.solution.glance, sc, at)
}

// winnerBy extends a judge of the positions that open a round to all others.
func (a *Arena) winnerBy(judge func(context.Context, spot) (Role, error), sc *scratch, at spot) (Role, error) {
	if at.opens() {
		return judge(sc.ctx, at)
	}
	m, err := a.rules.menu(sc, at)
	if err != nil {
		return "", err
	}
	mover := a.rules.mover(at)
	result := mover.Other()
	for _, o := range m.options {
		winner, err := a.winnerBy(judge, sc, o.to)
		if err != nil || winner == mover {
			return winner, err
		}
		if winner == "" {
			result = ""
		}
	}
	return result, nil
}
