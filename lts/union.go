package lts

import (
	"context"
	"math"
	"slices"

	"lockstep/budget"
)

// Union returns the two systems side by side, with actions matched by their
// text and silent with silent. The states of left keep their numbers, and its
// initial state is the union's. State s of right becomes left.NumStates() + s.
// The union counts no state as unexplored: ask the two systems.
func Union(ctx context.Context, left, right *LTS) (*LTS, error) {
	if int64(left.NumTransitions())+int64(right.NumTransitions()) >= math.MaxUint32 ||
		int64(left.NumStates())+int64(right.NumStates()) >= math.MaxUint32 {
		return nil, budget.Exceeded("", "the two systems together have more than 2^32 states or transitions")
	}
	if err := budget.From(ctx).CheckMemory("joining the two systems", 2*(left.Bytes()+right.Bytes())); err != nil {
		return nil, err
	}
	table := newActionTable(left.Actions[Tau])
	for _, action := range left.Actions {
		table.label(action)
	}
	newLabel := make([]Label, len(right.Actions))
	for old := 1; old < len(newLabel); old++ {
		newLabel[old] = table.label(right.Actions[old])
	}

	shift, edges := State(left.NumStates()), uint32(left.NumTransitions())
	union := &LTS{
		Initial: left.Initial,
		Offsets: slices.Concat(left.Offsets[:shift], right.Offsets),
		Labels:  slices.Concat(left.Labels, right.Labels),
		Targets: slices.Concat(left.Targets, right.Targets),
		Actions: table.texts(),
		Describe: func(s State) string {
			if s < shift {
				return left.StateText(s)
			}
			return right.StateText(s - shift)
		},
	}
	for s := int(shift); s < len(union.Offsets); s++ {
		union.Offsets[s] += edges
	}
	for i := int(edges); i < len(union.Targets); i++ {
		union.Labels[i] = newLabel[union.Labels[i]]
		union.Targets[i] += shift
	}
	return union, nil
}
