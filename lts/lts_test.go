package lts_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lockstep/internal/ltstest"
	"lockstep/lts"
)

func TestReachableKeepsWhatASearchFinds(t *testing.T) {
	ltstest.Check(t, func(t *rapid.T) {
		l := ltstest.Random(t, 12)
		l = l.From(rapid.Uint32Range(0, uint32(l.NumStates()-1)).Draw(t, "initial"))
		found := []lts.State{l.Initial}
		for i := 0; i < len(found); i++ {
			for _, target := range l.Steps(found[i]) {
				if !slices.Contains(found, target) {
					found = append(found, target)
				}
			}
		}
		slices.Sort(found)
		steps := func(l *lts.LTS, s lts.State) (all []string) {
			for label, target := range l.Steps(s) {
				all = append(all, l.StateText(s), l.Actions[label], l.StateText(target))
			}
			return all
		}
		part := l.Reachable()
		if part.NumStates() != len(found) || part.StateText(part.Initial) != l.StateText(l.Initial) {
			t.Fatalf("got %s", ltstest.String(part))
		}
		for s, old := range found {
			if !slices.Equal(steps(part, lts.State(s)), steps(l, old)) {
				t.Fatalf("state %d changed", old)
			}
		}
	})
}

func TestUnionMatchesActionsByText(t *testing.T) {
	union, err := lts.Union(t.Context(), ltstest.Parse("0 a 1, 1 b 0"), ltstest.Parse("0 c 1, 0 b 1, 1 tau 1"))
	if err != nil {
		t.Fatal(err)
	}
	if got := ltstest.String(union); got != "0 a 1, 1 b 0, 2 c 3, 2 b 3, 3 tau 3" || len(union.Actions) != 4 {
		t.Errorf("got %s with actions %v", got, union.Actions)
	}
}

func TestReverse(t *testing.T) {
	if got := ltstest.String(ltstest.Parse("0 a 2, 1 b 2, 2 c 0").Reverse()); got != "0 c 2, 2 a 0, 2 b 1" {
		t.Errorf("got %s", got)
	}
}

func TestSilenceMakesTauVisible(t *testing.T) {
	l := ltstest.Parse("0 tau 1, 1 1 0").Silence("1")
	if ltstest.String(l) != "0 tau 1, 1 1 0" || l.Labels[0] == lts.Tau || l.Labels[1] != lts.Tau {
		t.Errorf("got labels %v for %v", l.Labels, l.Actions)
	}
}

func ExampleLTS_Hide() {
	var b lts.Builder
	b.Add(0, "send", 1)
	b.Add(0, "log", 0)
	l := b.Build(0).Hide(func(action string) bool { return action == "log" })
	for label, target := range l.Steps(l.Initial) {
		fmt.Println(l.Actions[label], target)
	}
	// Output:
	// send 1
	// tau 0
}
