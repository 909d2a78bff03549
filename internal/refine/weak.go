package refine

import (
	"context"

	"lockstep/internal/trie"
	"lockstep/lts"
)

// weakRules: the signature of a state is its two closures. Those of a clean
// state are known, so a disturbance stops at the first that is not.
// The closures share one store, so there can be only one grouper.
type weakRules struct {
	*engine
	closures     *closures
	predecessors *predecessors
	seen         signatures
	stale        [2][]lts.State
}

func (r *weakRules) newGrouper() grouper { return r }

func (r *weakRules) group(id uint32, into *grouping) error {
	b, c := &r.blocks[id], r.closures
	if b.end-b.dirty == 1 {
		into.alone()
		return nil
	}
	c.tidy()
	c.work = 0
	r.seen.reset()
	for _, s := range r.members[b.dirty:b.end] {
		silent, err := c.of(silently, s)
		if err != nil {
			return err
		}
		visible, err := c.of(visibly, s)
		if err != nil {
			return err
		}
		into.of = append(into.of, r.seen.number([]pair{pairOf(uint32(silent), uint32(visible))}))
	}
	into.count, into.work = r.seen.count(), c.work
	return nil
}

func (r *weakRules) disturb(moved []lts.State) {
	if r.predecessors == nil {
		r.predecessors = newPredecessors(r.closures.graph, func(lts.State) bool { return true })
	}
	r.forget(silently, moved)
	for _, kind := range [...]closureKind{silently, visibly} {
		for i := 0; i < len(r.stale[kind]); i++ {
			t := r.stale[kind][i]
			r.forget(kind, r.predecessors.silent(t))
			if kind == silently {
				r.forget(visibly, r.predecessors.visible(t))
			}
		}
		r.stale[kind] = r.stale[kind][:0]
	}
}

func (r *weakRules) forget(kind closureKind, states []lts.State) {
	for _, s := range states {
		if r.closures.isKnown(kind, s) {
			r.closures.forget(kind, s)
			r.mark(s)
			r.stale[kind] = append(r.stale[kind], s)
		}
	}
}

// dropRedundant returns q without the transitions that its other weak steps
// imply. q has no silent cycle, so all can go at once, and its transitions are
// sorted by label.
func dropRedundant(ctx context.Context, q *lts.LTS) (*lts.LTS, error) {
	itself := make([]uint32, q.NumStates())
	for s := range itself {
		itself[s] = uint32(s)
	}
	p := pruner{closures: newClosures(ctx, q, itself)}
	pruned := &lts.LTS{Initial: q.Initial, Offsets: make([]uint32, 1, len(q.Offsets)), Actions: q.Actions}
	for s := range lts.State(q.NumStates()) {
		p.tidy()
		if err := p.keepNeeded(s, pruned); err != nil {
			return nil, err
		}
		pruned.Offsets = append(pruned.Offsets, uint32(len(pruned.Targets)))
	}
	return pruned, nil
}

type pruner struct {
	*closures
	gathered []trie.Ref
}

func (p *pruner) keepNeeded(s lts.State, pruned *lts.LTS) error {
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
		for _, t := range targets[from:to] {
			if !p.store.Has(beyond, t) && !p.store.Has(p.store.Get(later, label), t) {
				pruned.Labels, pruned.Targets = append(pruned.Labels, label), append(pruned.Targets, t)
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
