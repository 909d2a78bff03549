package game

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"lockstep/lts"
)

// scheme is the attacker's way to a lower level: a shortest path such that every
// answer to the whole of it has a lower level. It needs no search over pairs.
// Whatever the defender answers to its first step, the level does not rise, and
// if it stays then the rest of the path is a scheme. So level and length fall
// lexicographically, and the attacker wins, though perhaps not in the fewest rounds.
type scheme struct {
	level  int32
	length int
	first  spot
}

func (a scheme) compare(b scheme) int {
	return cmp.Or(cmp.Compare(a.level, b.level), cmp.Compare(a.length, b.length))
}

var errNoScheme = errors.New("internal error: the attacker should win but has no plan")

func (s *duelSolution) plan(ctx context.Context, p *Play) (choice int, sure bool, err error) {
	sc := &scratch{ctx: ctx}
	at := p.line.at
	if !at.opens() {
		if choice, err = s.lowerChoice(ctx, p.menu); err != nil {
			return 0, false, err
		}
		at = p.menu.options[choice].to
	}
	now, err := s.scheme(sc, at)
	if err != nil {
		return 0, false, err
	}
	if p.line.at.opens() {
		choice = slices.IndexFunc(p.menu.options, func(o option) bool { return o.to == now.first })
	}
	sure, err = s.allAbove(sc, p.line.earlier(), now)
	return choice, sure, err
}

// lowerChoice ends a round of the branching game. On a tie it goes on, as the scheme expects.
func (s *duelSolution) lowerChoice(ctx context.Context, m menu) (choice int, err error) {
	lowest := int32(never)
	for i, o := range m.options {
		level, err := s.level(ctx, o.to)
		if err != nil {
			return 0, err
		}
		if level < lowest {
			choice, lowest = i, level
		}
	}
	return choice, nil
}

// allAbove reports whether the scheme cannot lead back to any of the positions.
func (s *duelSolution) allAbove(sc *scratch, earlier []spot, now scheme) (bool, error) {
	for _, at := range earlier {
		level, err := s.level(sc.ctx, at)
		then := scheme{level: level}
		if err == nil && level == now.level {
			then, err = s.scheme(sc, at)
		}
		if err != nil || then.compare(now) <= 0 {
			return false, err
		}
	}
	return true, nil
}

func (s *duelSolution) scheme(sc *scratch, at spot) (scheme, error) {
	level, err := s.level(sc.ctx, at)
	if err != nil {
		return scheme{}, err
	}
	best := scheme{level: level, length: never}
	for side := range s.sides {
		labels, err := s.labelsFrom(sc, at.at[side])
		if err != nil {
			return scheme{}, err
		}
		for _, label := range labels {
			if err := s.improve(sc, &best, at, side, label); err != nil {
				return scheme{}, err
			}
		}
	}
	if best.length == never {
		return scheme{}, errNoScheme
	}
	return best, nil
}

// labelsFrom lists the labels that a path from the state can have.
func (s *duelSolution) labelsFrom(sc *scratch, from lts.State) ([]lts.Label, error) {
	closure, err := follow(sc.ctx, s.graph, from, route{weak: s.weak})
	if err != nil {
		return nil, err
	}
	var labels []lts.Label
	for _, h := range closure.hops {
		own, _ := s.whole.Out(h.state)
		labels = append(labels, own...)
	}
	slices.Sort(labels)
	return slices.Compact(labels), nil
}

// improve looks for a shorter scheme among the paths of one side with one label.
func (s *duelSolution) improve(sc *scratch, best *scheme, at spot, side uint8, label lts.Label) error {
	if best.length == 1 {
		return nil
	}
	paths, err := s.matches(sc, at.at[side], label)
	if err != nil {
		return err
	}
	answers, err := s.matches(sc, at.at[1-side], label)
	if err != nil {
		return err
	}
	unmatched := s.unsimulated
	if s.sides == 2 {
		unmatched = s.unmatched
	}
	end, err := unmatched(sc.ctx, paths, answers, best.level)
	if err != nil || end < 0 {
		return err
	}
	if step, length := paths.first(end); length < best.length {
		best.length, best.first = length, attack(at, side, step.label, step.state)
	}
	return nil
}

// unmatched returns the first path that ends in a block, of the round before the
// level, in which no answer ends; else -1. In the branching game only those
// paths count that stay in their block until their last step.
func (s *duelSolution) unmatched(ctx context.Context, paths, answers *walk, level int32) (int32, error) {
	h, err := s.refinement(ctx)
	if err != nil {
		return -1, err
	}
	block := func(state lts.State) uint32 { return h.Block(s.classes.Block[state], int(level)-1) }
	home := block(paths.hops[0].state)
	counts := func(w *walk, end int32) bool { return !s.branching || block(w.before(end)) == home }
	reached := map[uint32]bool{}
	for _, end := range answers.ends {
		if counts(answers, end) {
			reached[block(answers.hops[end].state)] = true
		}
	}
	for _, end := range paths.ends {
		if counts(paths, end) && !reached[block(paths.hops[end].state)] {
			return end, nil
		}
	}
	return -1, nil
}

// unsimulated returns the first path against which every answer is below the level; else -1.
func (s *duelSolution) unsimulated(ctx context.Context, paths, answers *walk, level int32) (int32, error) {
	replies := s.onePerClass(answers)
paths:
	for _, end := range s.onePerClass(paths) {
		for _, reply := range replies {
			next, err := s.level(ctx, pairSpot([2]lts.State{paths.hops[end].state, answers.hops[reply].state}))
			if err != nil {
				return -1, err
			}
			if next >= level {
				continue paths
			}
		}
		return end, nil
	}
	return -1, nil
}

func (s *duelSolution) onePerClass(w *walk) []int32 {
	seen := map[uint32]bool{}
	return slices.DeleteFunc(slices.Clone(w.ends), func(end int32) bool {
		class := s.classes.Block[w.hops[end].state]
		again := seen[class]
		seen[class] = true
		return again
	})
}
