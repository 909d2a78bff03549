package game

import (
	"context"
	"slices"

	"lockstep/budget"
	"lockstep/lts"
)

// route describes paths: those with between least and most counted steps, and
// if it is weak, any number of silent steps besides.
type route struct {
	counts      func(lts.Label) bool
	least, most int64
	weak        bool
	// orStay adds the empty path.
	orStay bool
}

// routeOf describes the paths that match one action.
func routeOf(label lts.Label, weak bool) route {
	if weak && label == lts.Tau {
		return route{weak: true}
	}
	return route{counts: func(l lts.Label) bool { return l == label }, least: 1, most: 1, weak: weak}
}

// hop is the last step of a path. The first hop of a walk is the empty path.
type hop struct {
	state   lts.State
	label   lts.Label
	parent  int32
	counted int32
}

// walk is a tree of shortest paths.
type walk struct {
	hops []hop
	// ends has one hop for each state that the route ends in, shortest first.
	ends []int32
	// cut says that the search was given up, so that there may be more ends.
	cut bool
}

// follow searches breadth first over pairs of a state and a count. Once the
// count suffices, a higher one for the same state adds nothing.
func follow(ctx context.Context, g graph, from lts.State, r route) (*walk, error) {
	type place struct {
		state   lts.State
		counted int32
	}
	w := &walk{}
	lowest := map[place]int32{}
	visit := func(h hop) {
		at := place{h.state, int32(min(int64(h.counted), r.least))}
		before, seen := lowest[at]
		if seen && before <= h.counted {
			return
		}
		lowest[at] = h.counted
		if !seen && int64(h.counted) >= r.least {
			w.ends = append(w.ends, int32(len(w.hops)))
		}
		w.hops = append(w.hops, h)
	}
	visit(hop{state: from, parent: -1})
	if r.orStay {
		w.ends = append(w.ends, 0)
	}
	for i := 0; i < len(w.hops); i++ {
		if err := checkWalk(ctx, i); err != nil {
			return nil, err
		}
		h := w.hops[i]
		mayCount := int64(h.counted) < r.most
		if !mayCount && !r.weak {
			continue
		}
		if g.reach() > 0 && i >= g.reach() {
			w.cut = true
			break
		}
		labels, targets, err := g.out(ctx, h.state)
		if err != nil {
			return nil, err
		}
		for j, label := range labels {
			if r.weak && label == lts.Tau {
				visit(hop{targets[j], label, int32(i), h.counted})
			} else if mayCount && r.counts(label) {
				visit(hop{targets[j], label, int32(i), h.counted + 1})
			}
		}
	}
	return w, nil
}

// checkWalk looks, now and then, at the context and the memory of a walk that has come so far.
func checkWalk(ctx context.Context, hops int) error {
	const every, bytesPerHop = 1 << 12, 96
	if hops%every != every-1 {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return budget.From(ctx).CheckMemory("finding the moves", int64(hops)*bytesPerHop)
}

// followBranching finds the answers of the branching game: silent steps and
// then one step with the label, with an end for each such last step. A silent
// attack may also be answered by the empty path.
func followBranching(ctx context.Context, g graph, from lts.State, label lts.Label) (*walk, error) {
	w, err := follow(ctx, g, from, routeOf(lts.Tau, true))
	if err != nil {
		return nil, err
	}
	silent := w.ends
	w.ends = nil
	if label == lts.Tau {
		w.ends = append(w.ends, 0)
	}
	for _, via := range silent {
		labels, targets, err := g.out(ctx, w.hops[via].state)
		if err != nil {
			return nil, err
		}
		for j := range labels {
			if labels[j] == label {
				w.ends = append(w.ends, int32(len(w.hops)))
				w.hops = append(w.hops, hop{state: targets[j], label: label, parent: via})
			}
		}
	}
	return w, nil
}

// before returns the state before the last step of a path, if it has one.
func (w *walk) before(end int32) lts.State {
	return w.hops[max(w.hops[end].parent, 0)].state
}

// steps spells out the path to a hop.
func (w *walk) steps(b *board, end int32) []Step {
	path := []Step{}
	for i := end; i > 0; i = w.hops[i].parent {
		h := w.hops[i]
		path = append(path, Step{Action: b.stepText(w.before(i), h.label, h.state), Target: b.text(h.state)})
	}
	slices.Reverse(path)
	return path
}
