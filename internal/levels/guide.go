package levels

import (
	"context"
	"slices"

	"lockstep/internal/steps"
	"lockstep/lts"
)

// Guide tells a search how far it is at least from a difference: states that
// are bisimilar for k rounds have the same traces, and simulate each other, for
// k steps. A nil Guide knows nothing.
type Guide struct {
	levels *Levels
	// Old has the number that each state had before Arrange, and New is its inverse.
	Old, New []lts.State
}

// Arrange refines l as far as the options and limits allow, and numbers its
// states so that every block of every round is a range. The Guide goes by the
// new numbers, and is nil if there is no room for it.
func Arrange(ctx context.Context, l *lts.LTS, opts Options) *Guide {
	v, position, _ := refine(ctx, l, opts)
	if v == nil {
		return nil
	}
	_, old := steps.Group(position, len(position))
	last := make([]uint32, len(old))
	for s, was := range old {
		position[was], last[s] = lts.State(s), v.last[was]
	}
	v.last = last
	return &Guide{levels: v, Old: old, New: position}
}

// AtLeast returns a depth, of 1 or more, below which no formula separates s and t.
func (g *Guide) AtLeast(s, t lts.State) int {
	if g == nil {
		return 1
	}
	if round := g.levels.Apart(s, t); round != 0 {
		return round
	}
	return g.levels.begun
}

// Nearest finds among some states, in ascending order, the one that stays
// bisimilar to s longest. It is a neighbour of s, since blocks are ranges.
func (g *Guide) Nearest(s lts.State, among []lts.State) (index, atLeast int) {
	if g == nil || len(among) == 0 {
		return 0, 1
	}
	after, _ := slices.BinarySearch(among, s)
	for i := max(after-1, 0); i <= min(after, len(among)-1); i++ {
		if depth := g.AtLeast(s, among[i]); depth > atLeast {
			index, atLeast = i, depth
		}
	}
	return index, atLeast
}
