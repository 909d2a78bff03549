package refine

import (
	"context"
	"math"

	"lockstep/internal/trie"
	"lockstep/lts"
)

// dropRedundant returns q without the transitions that its other weak steps
// imply. q has no silent cycle, so all can go at once, and its transitions are
// sorted by label. The filters are those of q, with each state for its own colour.
//
// A short search settles a state whose weak steps are few. Where they are many,
// they are much like those of its neighbours, and shared closures are cheaper.
func dropRedundant(ctx context.Context, q *lts.LTS, filters weakFilters) (*lts.LTS, error) {
	itself := make([]uint32, q.NumStates())
	for s := range itself {
		itself[s] = uint32(s)
	}
	p := pruner{closures: newClosures(ctx, q, itself), filters: filters}
	pruned := &lts.LTS{
		Initial: q.Initial, Actions: q.Actions, Offsets: make([]uint32, 1, len(q.Offsets)),
		Labels: make([]lts.Label, 0, len(q.Labels)), Targets: make([]lts.State, 0, len(q.Targets)),
	}
	for s := range lts.State(q.NumStates()) {
		if !p.keepBySearch(s) {
			if err := p.keepByClosures(s); err != nil {
				return nil, err
			}
		}
		for _, i := range p.kept {
			pruned.Labels, pruned.Targets = append(pruned.Labels, q.Labels[i]), append(pruned.Targets, q.Targets[i])
		}
		pruned.Offsets = append(pruned.Offsets, uint32(len(pruned.Targets)))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return pruned, nil
}

type pruner struct {
	*closures
	filters  weakFilters
	credit   int      // transitions that searches may still look at
	kept     []uint32 // transitions of the current state
	gathered []trie.Ref
}

// Each transition earns some credit. The most that can be saved up also bounds the recursion.
const creditPerTransition, mostCredit = 32, 4096

// keepBySearch reports whether the credit sufficed.
func (p *pruner) keepBySearch(s lts.State) bool {
	g := p.graph
	p.kept = p.kept[:0]
	p.credit = min(max(p.credit, 0)+creditPerTransition*int(g.Offsets[s+1]-g.Offsets[s]), mostCredit)
	for i := g.Offsets[s]; i < g.Offsets[s+1] && p.credit >= 0; i++ {
		if !p.search(s, g.Labels[i], g.Targets[i], i) {
			p.kept = append(p.kept, i)
		}
	}
	return p.credit >= 0
}

// search looks for a weak step from s that does not start with the given transition.
func (p *pruner) search(s lts.State, label lts.Label, goal lts.State, except uint32) bool {
	g := p.graph
	for i := g.Offsets[s]; i < g.Offsets[s+1] && g.Labels[i] <= label; i++ {
		if p.credit--; p.credit < 0 {
			return false
		}
		left, t := label, g.Targets[i]
		if g.Labels[i] == label {
			left = lts.Tau
		} else if g.Labels[i] != lts.Tau {
			continue
		}
		if i != except && p.filters.mayReach(t, left, goal) && ((left == lts.Tau && t == goal) || p.search(t, left, goal, math.MaxUint32)) {
			return true
		}
	}
	return false
}

func (p *pruner) keepByClosures(s lts.State) error {
	p.tidy()
	p.kept = p.kept[:0]
	labels, targets := p.graph.Out(s)
	var later trie.Ref // the visible steps that s can take after a silent one
	if len(labels) > 0 && labels[len(labels)-1] != lts.Tau {
		var err error
		if later, err = p.afterSilentStep(visibly, []lts.State{s}); err != nil {
			return err
		}
	}
	for from, to := 0, 0; from < len(labels); from = to {
		label := labels[from]
		for to = from; to < len(labels) && labels[to] == label; {
			to++
		}
		var beyond trie.Ref // what the targets of this label go on to silently
		if to-from > 1 {
			var err error
			if beyond, err = p.afterSilentStep(silently, targets[from:to]); err != nil {
				return err
			}
		}
		for i, t := range targets[from:to] {
			if !p.store.Has(beyond, t) && !p.store.Has(p.store.Get(later, label), t) {
				p.kept = append(p.kept, p.graph.Offsets[s]+uint32(from+i))
			}
		}
	}
	return nil
}

// afterSilentStep joins the closures of the silent successors of the states.
func (p *pruner) afterSilentStep(kind closureKind, states []lts.State) (trie.Ref, error) {
	p.gathered = p.gathered[:0]
	for _, s := range states {
		for label, t := range p.graph.Steps(s) {
			if label != lts.Tau {
				break
			}
			closure, err := p.of(kind, t)
			if err != nil {
				return 0, err
			}
			p.gathered = append(p.gathered, closure)
		}
	}
	return p.store.UnionAll(p.gathered), nil
}
