package game

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"lockstep/lts"
)

// scheme is the attacker's way to a lower level: a path such that every answer
// to the whole of it has a lower level. Finding one needs no search over pairs.
// Whatever the defender answers to its first step, the level does not rise, and
// if it stays then the rest of the path is a scheme. So the best scheme improves
// with every round, and the attacker wins, though perhaps not in the fewest.
type scheme struct {
	level int32
	// length counts the steps up to and including the one that must be matched. A
	// weak path that is all silent has no such step: it counts in full, and goes
	// before the others, since it may be the rest of one.
	length, tier int
	first        spot
}

// The tiers of a scheme.
const (
	allSilent = iota
	matchedStep
	noScheme
)

func (a scheme) compare(b scheme) int {
	return cmp.Or(cmp.Compare(a.level, b.level), cmp.Compare(a.tier, b.tier), cmp.Compare(a.length, b.length))
}

// schemeCache spares each move the work for all the positions before it.
type schemeCache struct {
	mu    sync.Mutex
	known map[key]scheme
}

func (c *schemeCache) get(at spot) (scheme, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	found, ok := c.known[at.key()]
	return found, ok
}

func (c *schemeCache) put(at spot, found scheme) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.known == nil || len(c.known) >= 4*MaxMoves {
		c.known = map[key]scheme{}
	}
	c.known[at.key()] = found
}

// scheme returns the best scheme from a pair that is not related.
func (s *duelSolution) scheme(ctx context.Context, at spot) (scheme, error) {
	if found, ok := s.schemes.get(at); ok {
		return found, nil
	}
	level, err := s.level(ctx, at)
	if err != nil {
		return scheme{}, err
	}
	best := scheme{level: level, tier: noScheme}
	for side := range s.sides {
		p := &planner{duelSolution: s, ctx: ctx, at: at, side: side, best: best}
		if p.search(); p.err != nil {
			return scheme{}, p.err
		}
		best = p.best
	}
	if best.tier == noScheme {
		return scheme{}, errors.New("internal error: the attacker should win but has no plan")
	}
	s.schemes.put(at, best)
	return best, nil
}

// planner looks for a better scheme on one side.
type planner struct {
	*duelSolution
	ctx  context.Context
	at   spot
	side uint8
	best scheme
	// rounds is the refinement of a bisimulation game.
	rounds history
	err    error
}

// lead is a state that silent steps reach, with the number of steps and the first of them.
type lead struct {
	state  lts.State
	length int
	first  spot
}

// then is the lead after one more step.
func (p *planner) then(l lead, label lts.Label, target lts.State) lead {
	if l.length == 0 {
		l.first = attack(p.at, p.side, label, target)
	}
	return lead{target, l.length + 1, l.first}
}

func (p *planner) search() {
	if p.sides == 2 {
		if p.rounds, p.err = p.refinement(p.ctx); p.err != nil {
			return
		}
	}
	mine := p.leads(p.at.at[p.side])
	var idle []lts.State
	replies := map[lts.Label][]lts.State{}
	for _, l := range p.leads(p.at.at[1-p.side]) {
		idle = append(idle, l.state)
		for label, target := range p.whole.Steps(l.state) {
			replies[label] = append(replies[label], target)
		}
	}
	if p.branching {
		replies[lts.Tau] = append(replies[lts.Tau], idle[0])
	} else if p.weak {
		p.trySilent(mine, p.unmatchedBy(idle))
	}
	p.trySteps(mine, replies)
}

// leads lists, nearest first, where the silent steps before a matched one may lead.
// In the branching game they must stay in their block.
func (p *planner) leads(from lts.State) []lead {
	found, seen := []lead{{state: from}}, map[lts.State]bool{from: true}
	for i := 0; p.weak && i < len(found); i++ {
		for label, target := range p.whole.Steps(found[i].state) {
			if label == lts.Tau && !seen[target] && (!p.branching || p.block(target) == p.block(from)) {
				seen[target] = true
				found = append(found, p.then(found[i], label, target))
			}
		}
	}
	return found
}

func (p *planner) trySilent(mine []lead, unmatched func(lts.State) bool) {
	for _, l := range mine[1:] {
		if candidate := p.schemeOf(l, allSilent); !p.improves(candidate) {
			return
		} else if unmatched(l.state) {
			p.best = candidate
		}
	}
}

func (p *planner) trySteps(mine []lead, replies map[lts.Label][]lts.State) {
	type trial struct {
		unmatched func(lts.State) bool
		seen      map[lts.State]bool
	}
	trials := map[lts.Label]trial{}
	for _, l := range mine {
		for label, target := range p.whole.Steps(l.state) {
			candidate := p.schemeOf(p.then(l, label, target), matchedStep)
			if !p.improves(candidate) {
				return
			}
			if label == lts.Tau && p.weak && !p.branching {
				continue
			}
			t, begun := trials[label]
			if !begun {
				t = trial{p.unmatchedBy(p.ends(replies[label], map[lts.State]bool{})), map[lts.State]bool{}}
				if len(trials) < maxTrials {
					trials[label] = t
				}
			}
			if slices.ContainsFunc(p.ends([]lts.State{target}, t.seen), t.unmatched) {
				p.best = candidate
			}
		}
	}
}

// maxTrials bounds the labels whose answers are kept while a scheme is sought.
const maxTrials = 64

func (p *planner) schemeOf(l lead, tier int) scheme {
	return scheme{level: p.best.level, tier: tier, length: l.length, first: l.first}
}

func (p *planner) improves(candidate scheme) bool {
	p.err = cmp.Or(p.err, p.ctx.Err())
	return p.err == nil && candidate.compare(p.best) < 0
}

// ends lists the states, not seen before, that a path may end in once its matched step has led to one of those given.
func (p *planner) ends(states []lts.State, seen map[lts.State]bool) (found []lts.State) {
	add := func(state lts.State) {
		if !seen[state] {
			seen[state] = true
			found = append(found, state)
		}
	}
	for _, state := range states {
		add(state)
	}
	for i := 0; p.weak && !p.branching && i < len(found); i++ {
		for label, target := range p.whole.Steps(found[i]) {
			if label == lts.Tau {
				add(target)
			}
		}
	}
	return found
}

// block is that of the round before the one that parts the pair.
func (p *planner) block(state lts.State) uint32 {
	return p.rounds.Block(p.classes.Block[state], int(p.best.level)-1)
}

// unmatchedBy returns a test of whether a state has a lower level against every one of the answers.
func (p *planner) unmatchedBy(answers []lts.State) func(lts.State) bool {
	if p.sides == 2 {
		reached := map[uint32]bool{}
		for _, answer := range answers {
			reached[p.block(answer)] = true
		}
		return func(state lts.State) bool { return !reached[p.block(state)] }
	}
	class := func(state lts.State) uint32 { return p.classes.Block[state] }
	answers = slices.SortedFunc(slices.Values(answers), func(a, b lts.State) int { return cmp.Compare(class(a), class(b)) })
	answers = slices.CompactFunc(answers, func(a, b lts.State) bool { return class(a) == class(b) })
	return func(state lts.State) bool {
		return !slices.ContainsFunc(answers, func(answer lts.State) bool {
			level, err := p.level(p.ctx, pairSpot([2]lts.State{state, answer}))
			p.err = cmp.Or(p.err, err)
			return err != nil || level >= p.best.level
		})
	}
}
