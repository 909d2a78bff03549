package graph_test

import (
	"testing"

	"pgregory.net/rapid"

	"lockstep/internal/graph"
	"lockstep/internal/ltstest"
	"lockstep/internal/naive"
	"lockstep/lts"
)

func TestComponentsAreMutualReachability(t *testing.T) {
	ltstest.Check(t, func(t *rapid.T) {
		l := ltstest.Random(t, 20)
		find := graph.SilentComponents
		if rapid.Bool().Draw(t, "from the back") {
			find = graph.SilentComponentsFromBack
		}
		c, reaches := find(l.Offsets, l.Labels, l.Targets), naive.SilentClosure(l)
		for s, row := range reaches {
			for u, reached := range row {
				if (reached && reaches[u][s]) != (c.Of[s] == c.Of[u]) || (reached && c.Of[u] > c.Of[s]) {
					t.Fatalf("states %d and %d are in components %v", s, u, c.Of)
				}
			}
			cyclic := false
			for label, u := range l.Steps(lts.State(s)) {
				cyclic = cyclic || (label == lts.Tau && reaches[u][s])
			}
			if c.Cyclic[c.Of[s]] != cyclic {
				t.Fatalf("state %d: want cyclic = %v", s, cyclic)
			}
		}
	})
}
