package refine

import (
	"context"
	"math/bits"
	"sync/atomic"

	"lockstep/budget"
	"lockstep/internal/mem"
	"lockstep/internal/parallel"
	"lockstep/lts"
)

// sketcher gives the engine a head start. Each sweep recolours every state by a
// hash of its colour and a 64-bit Bloom filter of its signature. A filter needs
// no sorting, no table and no predecessors, and inherits along an inert step by
// a single OR.
//
// Equivalent states always get the same colour. Others may too, by collision,
// which costs only time: the engine starts by comparing every signature exactly.
type sketcher struct {
	graph        *lts.LTS
	colour, next []uint32
	// sketches is kept for all states only if silent steps can be inert.
	sketches []uint64
	seed     uint64
	claimed  int
	probes   probes
}

// sketchFrom is the number of states from which sweeps pay.
const sketchFrom = 2000

func sketchedEngine(ctx context.Context, g *lts.LTS, branching bool) (*engine, error) {
	if g.NumStates() < sketchFrom {
		return newEngine(g, make([]uint32, g.NumStates()), 1), nil
	}
	blockOf, count, err := sketch(ctx, g, branching)
	if err != nil {
		return nil, err
	}
	return newEngine(g, blockOf, count), nil
}

// sketch returns a partition that is coarser than bisimilarity, or equal to it.
func sketch(ctx context.Context, g *lts.LTS, branching bool) (blockOf []uint32, count int, err error) {
	n, limits := g.NumStates(), budget.From(ctx)
	k := &sketcher{graph: g, colour: mem.Make[uint32](n), next: mem.Make[uint32](n)}
	if branching {
		k.sketches = mem.Make[uint64](n)
	}
	k.probes.choose(n)
	sweepers := make([]sweeper, min(limits.Threads, 1+n/statesAtOnce))
	for round := 1; ; round++ {
		k.seed, k.claimed = mix(k.seed+1), 0
		unused := sweepers
		err := parallel.Pipeline(ctx, len(sweepers), func() parallel.Stage {
			s := &unused[0]
			s.sketcher, unused = k, unused[1:]
			return s
		})
		if err != nil {
			return nil, 0, err
		}
		k.colour, k.next = k.next, k.colour
		limits.Report(budget.Progress{Phase: "refining", Unit: "rounds", Done: int64(round)})
		if !k.probes.worthAnotherSweep(k.colour) {
			blockOf, count = k.numberColours(limits.Threads)
			return blockOf, count, nil
		}
	}
}

// sweeper recolours a range of states.
type sweeper struct {
	*sketcher
	from, to int
	inert    []struct{ from, to lts.State }
	_        [64]byte
}

func (w *sweeper) Take() (bool, error) {
	w.from, w.to = w.claimed, min(w.claimed+statesAtOnce, len(w.colour))
	w.claimed = w.to
	return w.from < w.to, nil
}

func filterOf(seed uint64, label lts.Label, colour uint32) uint64 {
	hash := mix(pairOf(label, colour) + seed)
	return 1<<(hash&63) | 1<<(hash>>58)
}

func (w *sweeper) Work() {
	if w.sketches != nil {
		w.sketchBranching()
		return
	}
	colour, next, seed := w.colour, w.next, w.seed
	offsets, labels, targets := w.graph.Offsets, w.graph.Labels, w.graph.Targets
	for s := w.from; s < w.to; s++ {
		var filter uint64
		for i := offsets[s]; i < offsets[s+1]; i++ {
			filter |= filterOf(seed, labels[i], colour[targets[i]])
		}
		next[s] = recolour(colour[s], filter)
	}
}

func recolour(colour uint32, filter uint64) uint32 {
	return uint32(mix(mix(filter)+uint64(colour)) >> 32)
}

// sketchBranching leaves the inert steps for Deliver, which sees the ranges in order.
func (w *sweeper) sketchBranching() {
	colour, seed := w.colour, w.seed
	offsets, labels, targets := w.graph.Offsets, w.graph.Labels, w.graph.Targets
	inert := mem.Grow(w.inert[:0], int(offsets[w.to]-offsets[w.from])+1)
	inert = inert[:cap(inert)]
	found := 0
	for s := w.from; s < w.to; s++ {
		var filter uint64
		own := colour[s]
		for i := offsets[s]; i < offsets[s+1]; i++ {
			t := targets[i]
			label, reached := labels[i], colour[t]
			isInert := (uint64(label|(reached^own)) - 1) >> 63
			filter |= filterOf(seed, label, reached) & (isInert - 1)
			inert[found].from, inert[found].to = lts.State(s), t
			found += int(isInert)
		}
		w.sketches[s] = filter
	}
	w.inert = inert[:found]
}

func (w *sweeper) Deliver() error {
	sketches, colour, next := w.sketches, w.colour, w.next
	if sketches == nil {
		return nil
	}
	for _, step := range w.inert {
		sketches[step.from] |= sketches[step.to]
	}
	for s := w.from; s < w.to; s++ {
		next[s] = recolour(colour[s], sketches[s])
	}
	return nil
}

// numberColours makes a block of each combination of the last two colours: one
// colour alone has too few bits for millions of blocks.
func (k *sketcher) numberColours(threads int) (blockOf []uint32, count int) {
	n := len(k.colour)
	slots := mem.Make[atomic.Uint64](n + n/2 + 1) // a colour above a state plus one
	first := mem.Make[uint32](n)
	parallel.Ranges(threads, n, statesAtOnce, func(_, from, to int) {
		for s := from; s < to; s++ {
			first[s] = k.firstOfColour(slots, lts.State(s))
		}
	})
	number := k.next
	for s, representative := range first {
		if representative == lts.State(s) {
			number[s] = uint32(count)
			count++
		}
	}
	parallel.Ranges(threads, n, statesAtOnce, func(_, from, to int) {
		for s := from; s < to; s++ {
			first[s] = number[first[s]]
		}
	})
	return first, count
}

func (k *sketcher) firstOfColour(slots []atomic.Uint64, s lts.State) lts.State {
	colour := uint64(k.colour[s])
	at, _ := bits.Mul64(colour<<32, uint64(len(slots)))
	for {
		slot := slots[at].Load()
		if slot == 0 {
			if slots[at].CompareAndSwap(0, colour<<32|uint64(s+1)) {
				return s
			}
			continue
		}
		if other := uint32(slot) - 1; slot>>32 == colour && k.next[other] == k.next[s] {
			return other
		}
		if at++; at == uint64(len(slots)) {
			at = 0
		}
	}
}
