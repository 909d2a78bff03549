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

// aliasCheck goes through the leaves of a network.
type aliasCheck struct {
	store *term.Store
	// states lists a leaf's local states, with nil for any that is never reached.
	states   func(*Node) []*term.Term
	owners   map[uint64]*Node
	possible bool
	// weights has, for each slot, a weight of each local state. Aliases have the same sum.
	weights [][]uint64
}

// MayAlias reports whether two tuples of the leaves' states might be one term.
func MayAlias(s *term.Store, root *Node, states func(leaf *Node) []*term.Term) bool {
	return checkAliases(s, root, states).possible
}

func checkAliases(s *term.Store, root *Node, states func(*Node) []*term.Term) *aliasCheck {
	check := &aliasCheck{store: s, states: states, owners: map[uint64]*Node{}}
	if !root.IsLeaf() {
		check.visit(root, nil)
	}
	return check
}

func (c *aliasCheck) visit(n *Node, wrappers []*term.Term) {
	if n.Wrapper != nil {
		wrappers = append(slices.Clip(wrappers), n.Wrapper)
	}
	for _, child := range n.Children {
		c.visit(child, wrappers)
	}
	if n.IsLeaf() {
		c.weighLeaf(n, c.store.NewMarker(wrappers))
	}
}

func (c *aliasCheck) weighLeaf(leaf *Node, marker *term.Marker) {
	states := c.states(leaf)
	weights, taken := make([]uint64, len(states)), map[uint64]bool{}
	var spawns, ends, compound bool
	for local, state := range states {
		if state == nil {
			continue
		}
		weights[local] = marker.Weigh(state, func(mark uint64) {
			c.possible = c.possible || c.owners[mark] != nil && c.owners[mark] != leaf
			c.owners[mark] = leaf
		})
		c.possible = c.possible || taken[weights[local]]
		taken[weights[local]] = true
		spawns, ends, compound = spawns || state.Parts() != nil, ends || state.IsNil(), compound || isNetwork(state)
	}
	c.possible = c.possible || leaf.Slots() > 1 && (spawns || ends && compound)
	for range leaf.Slots() {
		c.weights = append(c.weights, weights)
	}
}

// checkAliases leaves out the local states that a complete search has not reached.
func (e *Search) checkAliases() *aliasCheck {
	tables := map[*Node]*table{}
	for _, t := range e.tables {
		tables[t.Node] = t
	}
	return checkAliases(e.store, e.root, func(leaf *Node) []*term.Term {
		states := slices.Clone(tables[leaf].terms)
		for local, entry := range tables[leaf].entries {
			if !entry.filled && e.explored() == e.states.count {
				states[local] = nil
			}
		}
		return states
	})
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
