package game

import "lockstep/lts"

// duel has the rules of the bisimulation and simulation games.
//
// The branching game follows van Glabbeek and Weijland's definition (JACM 1996)
// clause by clause: s -a-> s' is answered by t => t1 -a-> t', and the attacker
// then picks which of (s, t1) and (s', t') the defender must go on defending.
// So the defender's winning positions are the greatest branching bisimulation,
// with no further condition on endless plays. If t1 is t there is nothing to
// pick, as (s, t) would be a repetition.
type duel struct {
	graph graph
	// sides is the number of sides that may be attacked, from the left.
	sides           uint8
	weak, branching bool
}

func (d duel) mover(s spot) Role {
	if s.phase == answering {
		return Defender
	}
	return Attacker
}

func (d duel) cycleWinner([]spot) Role { return Defender }

func (d duel) mayCycle(r Role, _ spot) bool { return r == Defender }

func (d duel) menu(sc *scratch, s spot) (menu, error) {
	switch s.phase {
	case opening:
		return d.attacks(sc, s)
	case answering:
		return d.answers(sc, s)
	}
	return menu{options: []option{continueChoice: {pairSpot(s.at), continueChoice}, rewindChoice: {pairSpot(s.before), rewindChoice}}}, nil
}

// The two moves that end a round of the branching game.
const (
	continueChoice = iota
	rewindChoice
)

func (d duel) attacks(sc *scratch, s spot) (menu, error) {
	var m menu
	for side := range d.sides {
		labels, targets, err := d.graph.out(sc.ctx, s.at[side])
		if err != nil {
			return menu{}, err
		}
		for i, label := range labels {
			m.options = append(m.options, option{to: attack(s, side, label, targets[i])})
		}
	}
	return m, nil
}

func attack(s spot, side uint8, label lts.Label, target lts.State) spot {
	s.before = s.at
	s.at[side], s.side, s.label, s.phase = target, side, label, answering
	return s
}

func (d duel) answers(sc *scratch, s spot) (menu, error) {
	side := 1 - s.side
	w, err := d.matches(sc, s.at[side], s.label)
	if err != nil {
		return menu{}, err
	}
	m := menu{options: make([]option, len(w.ends)), walk: w, cut: w.cut}
	for i, end := range w.ends {
		to := s
		to.at[side], to.before[side], to.phase = w.hops[end].state, w.before(end), choosing
		if !d.branching || to.before[side] == s.at[side] {
			to = pairSpot(to.at)
		}
		m.options[i] = option{to, end}
	}
	return m, nil
}

// matches finds the paths from a state that answer a step with the label.
func (d duel) matches(sc *scratch, from lts.State, label lts.Label) (*walk, error) {
	return sc.walk(walkKey{from, label}, func() (*walk, error) {
		if d.branching {
			return followBranching(sc.ctx, d.graph, from, label)
		}
		return follow(sc.ctx, d.graph, from, routeOf(label, d.weak))
	})
}
