package explore

import (
	"cmp"
	"context"
	"slices"

	"lockstep/budget"
	"lockstep/internal/term"
	"lockstep/lts"
)

// Two packed states can be one term: a leaf may spawn what another leaf can be,
// and restrictions merge when all but one of the components between them have
// ended. Such aliases are rare, and the tables tell cheaply when there are none.
//
// Structural congruence preserves the multiset of a term's marks (see
// term.Marker). If each mark belongs to one table, and the marks of a table tell
// the states of its slots, then different packed states are different terms.

// aliasWeights returns nil if there can be no aliases. Otherwise it gives each
// local state of each slot a weight, such that aliases have the same sum of weights.
func (e *Search) aliasWeights() [][]uint64 {
	if len(e.slots) == 1 {
		return nil
	}
	var (
		weights    [][]uint64
		owners     = map[uint64]*table{}
		suspicious = false
		complete   = e.explored() == e.states.count
	)
	for _, t := range e.tables {
		var wrappers []*term.Term
		for _, up := range t.path {
			if up.Wrapper != nil {
				wrappers = append(wrappers, up.Wrapper)
			}
		}
		own := make([]uint64, len(t.terms))
		weights = append(weights, slices.Repeat([][]uint64{own}, t.Slots())...)
		marker := e.store.NewMarker(wrappers)
		sums := map[uint64]bool{}
		var spawns, ends, compound bool
		for local, state := range t.terms {
			if complete && !t.entries[local].filled {
				continue
			}
			sum := marker.Weigh(state, func(mark uint64) {
				suspicious = suspicious || owners[mark] != nil && owners[mark] != t
				owners[mark] = t
			})
			suspicious = suspicious || sums[sum]
			own[local], sums[sum] = sum, true
			spawns, ends, compound = spawns || state.Parts() != nil, ends || state.IsNil(), compound || isNetwork(state)
		}
		suspicious = suspicious || t.Slots() > 1 && (spawns || ends && compound)
	}
	if !suspicious {
		return nil
	}
	return weights
}

// mergeAliases keeps the first of the states that are one term.
func (sp *Space) mergeAliases(ctx context.Context, weights [][]uint64) error {
	n, limits := sp.NumStates(), budget.From(ctx)
	number, kept := make([]lts.State, n), make([]lts.State, 0, n)
	firstOfTerm := map[*term.Term]lts.State{}
	sums := newStateSet(1)
	var firstOfSum []lts.State // or NoState, once that state is in firstOfTerm
	sum := make([]uint64, 1)
	for state := range lts.State(n) {
		sum[0] = sp.weigh(state, weights)
		sums.reserve(1)
		if state%1024 == 0 {
			if err := cmp.Or(ctx.Err(), limits.CheckMemory("exploring the states", sp.Bytes()+sp.store.Bytes()+sums.bytes())); err != nil {
				return err
			}
		}
		if at := sums.number(sum, hashState(sum)); int(at) == len(firstOfSum) {
			firstOfSum = append(firstOfSum, state)
		} else {
			if first := firstOfSum[at]; first != lts.NoState {
				firstOfTerm[sp.term(first)], firstOfSum[at] = first, lts.NoState
			}
			t := sp.term(state)
			if first, alias := firstOfTerm[t]; alias {
				number[state] = number[first]
				continue
			}
			firstOfTerm[t] = state
		}
		number[state], kept = lts.State(len(kept)), append(kept, state)
	}
	if len(kept) < n {
		sp.keep(kept, number)
	}
	return nil
}

func (sp *Space) weigh(state lts.State, weights [][]uint64) (sum uint64) {
	packed := sp.packed[int(state)*sp.words:]
	for i := range sp.slots {
		sum += weights[i][sp.slots[i].get(packed)]
	}
	return sum
}

// keep shrinks the space in place to the given states, which are in order.
func (sp *Space) keep(kept, number []lts.State) {
	l := sp.LTS
	var list edgeList
	offsets, unexplored := make([]uint32, 1, len(kept)+1), 0
	for i, state := range kept {
		labels, targets := l.Out(state)
		for j, target := range targets {
			targets[j] = number[target]
		}
		count, at := list.distinct(labels, targets), offsets[i]
		copy(l.Labels[at:], labels[:count])
		copy(l.Targets[at:], targets[:count])
		offsets = append(offsets, at+uint32(count))
		copy(sp.packed[i*sp.words:], sp.packed[int(state)*sp.words:][:sp.words])
		if !l.Explored(state) {
			unexplored++
		}
	}
	end := offsets[len(kept)]
	l.Offsets, l.Labels, l.Targets, l.Unexplored = offsets, l.Labels[:end], l.Targets[:end], unexplored
}
