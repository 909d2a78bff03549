// Package antichain decides trace, failures and failures-divergence inclusion
// (Laveaux, Groote and Willemse, "Correct and efficient antichain algorithms for
// refinement checking", LMCS 2021).
//
// It walks pairs of a state of the left side and the set of all states that the
// right side reaches by the same trace. A pair is skipped if one with the same
// state and a subset was seen, since that fails no later. The walk is breadth
// first in visible steps, so a counterexample is a shortest one. The number of
// sets can be exponential.
package antichain

import (
	"context"
	"slices"

	"lockstep/internal/steps"
	"lockstep/lts"
)

// Model says what is observed beside traces.
type Model struct {
	// Weak hides silent steps, and sees refusals only where there is none.
	Weak     bool
	Refusals bool
	// Divergence sees endless silent steps, and nothing after them.
	Divergence bool
}

// Options adjusts Search.
type Options struct {
	Model
	// Below, if not zero, limits the search to traces shorter than this.
	Below int
	// MaxPositions takes the place of DefaultPositions, if it is set.
	MaxPositions int
}

// DefaultPositions bounds a search, beyond four positions for each state and
// transition. A position is a pair, a set, or sixteen members of sets.
const DefaultPositions = 4_000_000

// Counterexample is a behaviour of the left side that the right side lacks.
type Counterexample struct {
	Trace []lts.Label
	// Refusal is not nil if the fault is a refusal. No action can be left out of it.
	Refusal  []lts.Label
	Diverges bool
}

// Result is a finished search.
type Result struct {
	// Counterexample is nil if the inclusion holds.
	Counterexample *Counterexample
	search         *search
}

// maxChain bounds the sets that a new one is compared with. Comparing is an
// optimisation, and would make a wide search quadratic.
const maxChain = 128

type search struct {
	g     steps.Graph
	opts  Options
	meter *steps.Meter
	sets  *sets
	pairs steps.Table // of a state and a set, in the order of the walk
	from  []origin
	// newest is the last set seen with each state, plus one, and chains has the
	// minimal sets of each state that has met several.
	newest []uint32
	chains map[lts.State][]link
	found  *Counterexample
}

// origin is the step by which a pair was found.
type origin struct {
	pair  uint32
	label lts.Label
}

// link repeats a set's digest, so that most comparisons touch no other memory.
type link struct {
	digest uint64
	set    uint32
}

// Search looks for a behaviour of s that t lacks. In a weak model the graph's only
// silent cycles must be loops. What depends on its unknown state is no counterexample.
func Search(ctx context.Context, g steps.Graph, s, t lts.State, opts Options) (Result, error) {
	if opts.MaxPositions == 0 {
		opts.MaxPositions = DefaultPositions + 4*(g.NumStates()+g.NumTransitions())
	}
	meter := steps.NewMeter(ctx, "the search through sets of states", opts.MaxPositions)
	meter.LimitWork(steps.StepsPerPosition * int64(opts.MaxPositions))
	x := &search{g: g, opts: opts, meter: meter, sets: newSets(g, opts.Model, meter),
		newest: make([]uint32, g.NumStates()), chains: map[lts.State][]link{}}
	x.arrive(s, x.sets.start(t), origin{label: steps.NoLabel})
	for next, length := uint32(0), 1; int(next) < len(x.from) && length != opts.Below; length++ {
		for end := uint32(len(x.from)); next < end && x.going(); next++ {
			x.expand(next)
		}
		if !x.going() {
			break
		}
	}
	if x.found != nil {
		return Result{Counterexample: x.found}, nil
	}
	return Result{search: x}, meter.Err()
}

func (x *search) going() bool { return x.found == nil && x.meter.Err() == nil }

func (x *search) expand(number uint32) {
	pair := x.pairs.Keys[number]
	labels, targets := x.g.Out(pair.A)
	set := empty
	for i, label := range labels {
		if label == lts.Tau && x.opts.Weak {
			continue
		}
		if i == 0 || label != labels[i-1] {
			set = x.sets.after(pair.B, label)
		}
		if !x.going() {
			return
		}
		if set == empty {
			x.found = &Counterexample{Trace: append(x.trace(number), label)}
			return
		}
		x.arrive(targets[i], set, origin{number, label})
	}
}

// arrive adds a pair and, at once, all that it silently leads to, which keeps the walk in order of length.
func (x *search) arrive(s lts.State, set uint32, by origin) {
	if x.sets.all[set].allowsAll {
		return
	}
	next := uint32(len(x.from))
	x.add(s, set, by)
	for ; x.opts.Weak && int(next) < len(x.from) && x.going(); next++ {
		for _, target := range x.g.After(x.pairs.Keys[next].A, lts.Tau) {
			x.add(target, set, by)
		}
	}
}

func (x *search) add(s lts.State, set uint32, by origin) {
	x.meter.Spend(4)
	if x.newest[s] == set+1 || s == x.g.Unknown || x.found != nil || x.sets.has(set, s) {
		return
	}
	key := steps.Key{A: s, B: set}
	if x.newest[s] != 0 {
		if _, seen := x.pairs.Find(key); seen || x.subsumed(s, set) {
			return
		}
	}
	number, _ := x.pairs.Add(key)
	x.from, x.newest[s] = append(x.from, by), set+1
	x.meter.Hold(len(x.from)+x.sets.positions(), 2*(x.pairs.Bytes()+24*int64(cap(x.from))+x.sets.bytes()))
	switch silent := x.opts.Weak && x.g.Can(s, lts.Tau); {
	case silent && x.opts.Divergence && x.g.Has(s, lts.Tau, s):
		x.found = &Counterexample{Trace: x.trace(number), Diverges: true}
	case !silent && x.opts.Refusals && !x.sets.canRefuse(set, s):
		x.found = &Counterexample{Trace: x.trace(number), Refusal: x.sets.refusal(set, s)}
	}
}

// subsumed reports whether s was seen with a subset, and if not, notes the set.
func (x *search) subsumed(s lts.State, set uint32) bool {
	chain := x.chains[s]
	if chain == nil {
		chain = []link{{x.sets.all[x.newest[s]-1].digest, x.newest[s] - 1}}
	}
	x.meter.Spend(40 + len(chain))
	digest := x.sets.all[set].digest
	if slices.ContainsFunc(chain, func(old link) bool { return old.digest&^digest == 0 && x.sets.within(old.set, set) }) {
		return true
	}
	chain = slices.DeleteFunc(chain, func(old link) bool { return digest&^old.digest == 0 && x.sets.within(set, old.set) })
	if len(chain) < maxChain {
		x.chains[s] = append(chain, link{digest, set})
	}
	return false
}

func (x *search) trace(number uint32) []lts.Label {
	trace := []lts.Label{}
	for by := x.from[number]; by.label != steps.NoLabel; by = x.from[by.pair] {
		trace = append(trace, by.label)
	}
	slices.Reverse(trace)
	return trace
}

// Pairs calls visit with each pair of a search that found no counterexample.
// Equal sets have equal numbers, and the members belong to the search.
func (r Result) Pairs(visit func(s lts.State, set uint32, members []lts.State)) {
	for _, pair := range r.search.pairs.Keys {
		visit(pair.A, pair.B, r.search.sets.members(pair.B))
	}
}
