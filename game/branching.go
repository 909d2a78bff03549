package game

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"lockstep/budget"
	passes "lockstep/internal/graph"
	"lockstep/lts"
)

// splitTree is the history of a refinement: each block came off its parent in some round.
type splitTree struct {
	block  []uint32 // of each state, at the end
	parent []uint32
	born   []int32
}

// Block returns the block of s after the round.
func (t *splitTree) Block(s lts.State, round int) uint32 {
	b := t.block[s]
	for int(t.born[b]) > round {
		b = t.parent[b]
	}
	return b
}

// Apart returns the round that parted two states, or 0.
func (t *splitTree) Apart(s, u lts.State) int {
	round := 0
	for a, b := t.block[s], t.block[u]; a != b; a = t.parent[a] {
		if t.born[a] < t.born[b] {
			a, b = b, a
		}
		round = int(t.born[a])
	}
	return round
}

// Bytes returns the size of the tree.
func (t *splitTree) Bytes() int64 { return 4 * int64(len(t.block)+len(t.parent)+len(t.born)) }

// branchingRounds is Blom and Orzan's refinement ("Distributed branching
// bisimulation reduction of state spaces", 2003), kept round by round. The
// signature of a state is the set of (label, block) that it reaches by silent
// steps inside its block and then one step that is not such a step.
//
// States that are together after round k survive k rounds of the game, and a
// signature that only one of two states has is a plan for the attacker. A round
// looks only at states whose signature may have changed. Signatures can be
// quadratic in all, which is why the verdict is not taken from here.
type branchingRounds struct {
	splitTree
	l, reversed *lts.LTS
	order       []uint32 // silent steps lead to lower numbers
	size        []int    // of each block
	// signature is that of each block's states that are not stale.
	signature [][]uint64
	// fresh has the new signature of each stale state.
	fresh [][]uint64
	stale []bool
}

// refineBranching needs a system without silent cycles.
func refineBranching(ctx context.Context, l *lts.LTS) (*splitTree, error) {
	n := l.NumStates()
	r := &branchingRounds{
		splitTree: splitTree{block: make([]uint32, n), parent: []uint32{0}, born: []int32{0}},
		l:         l, reversed: l.Reverse(),
		order: passes.SilentComponents(l.Offsets, l.Labels, l.Targets).Of,
		size:  []int{n}, signature: make([][]uint64, 1),
		fresh: make([][]uint64, n), stale: make([]bool, n),
	}
	moved := make([]lts.State, n)
	for s := range moved {
		moved[s] = lts.State(s)
	}
	for round := int32(1); len(moved) > 0; round++ {
		stale := r.affectedBy(moved)
		if err := r.sign(ctx, stale); err != nil {
			return nil, err
		}
		moved = r.split(stale, round)
	}
	tree := r.splitTree
	return &tree, nil
}

// affectedBy marks and lists, successors first, the states whose signature mentions a moved one.
func (r *branchingRounds) affectedBy(moved []lts.State) []lts.State {
	var stale []lts.State
	mark := func(s lts.State) {
		if !r.stale[s] {
			r.stale[s] = true
			stale = append(stale, s)
		}
	}
	for _, s := range moved {
		mark(s)
		for _, source := range r.reversed.Steps(s) {
			mark(source)
		}
	}
	for i := 0; i < len(stale); i++ {
		for label, source := range r.reversed.Steps(stale[i]) {
			if label == lts.Tau && r.block[source] == r.block[stale[i]] {
				mark(source)
			}
		}
	}
	slices.SortFunc(stale, func(a, b lts.State) int { return cmp.Compare(r.order[a], r.order[b]) })
	return stale
}

func (r *branchingRounds) sign(ctx context.Context, stale []lts.State) error {
	limits := budget.From(ctx)
	var entries []uint64
	var bytes int64
	for i, s := range stale {
		if i%1024 == 0 {
			if err := cmp.Or(ctx.Err(), limits.CheckMemory("solving the branching game", bytes)); err != nil {
				return err
			}
		}
		entries = entries[:0]
		for label, target := range r.l.Steps(s) {
			switch {
			case label != lts.Tau || r.block[target] != r.block[s]:
				entries = append(entries, uint64(label)<<32|uint64(r.block[target]))
			case r.stale[target]:
				entries = append(entries, r.fresh[target]...)
			default:
				entries = append(entries, r.signature[r.block[s]]...)
			}
		}
		slices.Sort(entries)
		r.fresh[s] = slices.Clone(slices.Compact(entries))
		bytes += 16 * int64(len(r.fresh[s])) // here, and as a key in split
	}
	return nil
}

// split parts the stale states by their signatures, and returns those that got a
// new block. A stale signature mentions a new block, so it is never that of a
// state that is not stale.
func (r *branchingRounds) split(stale []lts.State, round int32) (moved []lts.State) {
	var pieces [][]lts.State
	index := map[string]int{}
	var key []byte
	for _, s := range stale {
		key = binary.LittleEndian.AppendUint32(key[:0], r.block[s])
		for _, entry := range r.fresh[s] {
			key = binary.LittleEndian.AppendUint64(key, entry)
		}
		i, known := index[string(key)]
		if !known {
			i = len(pieces)
			index[string(key)] = i
			pieces = append(pieces, nil)
		}
		pieces[i] = append(pieces[i], s)
	}
	// Smallest first, so that if a block is all stale its largest piece stays.
	slices.SortStableFunc(pieces, func(a, b []lts.State) int { return len(a) - len(b) })
	for _, piece := range pieces {
		block := r.block[piece[0]]
		if len(piece) == r.size[block] {
			r.signature[block] = r.fresh[piece[0]]
		} else {
			r.size[block] -= len(piece)
			r.parent, r.born = append(r.parent, block), append(r.born, round)
			r.size, r.signature = append(r.size, len(piece)), append(r.signature, nil)
			block = uint32(len(r.size) - 1)
			moved = append(moved, piece...)
		}
		for _, s := range piece {
			r.block[s], r.stale[s], r.fresh[s] = block, false, nil
		}
	}
	return moved
}
