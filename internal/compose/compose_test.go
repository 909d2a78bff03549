package compose

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lockstep/budget"
	"lockstep/equiv"
	"lockstep/internal/ccstest"
	"lockstep/internal/explore"
	"lockstep/internal/families"
	"lockstep/internal/ltstest"
	"lockstep/internal/syntax"
	"lockstep/lts"
)

// eager takes every step that it can, even in a small model.
var eager = tuning{small: 0, firstTry: 1 << 14, paying: 2}

func minimalSize(t ccstest.TB, l *lts.LTS, relation equiv.Relation) [2]int {
	quotient, err := equiv.Minimize(t.Context(), l, relation)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return [2]int{quotient.LTS.NumStates(), quotient.LTS.NumTransitions()}
}

func TestReductionChangesNoAnswer(t *testing.T) {
	reductions := 0
	ltstest.Check(t, func(t *rapid.T) {
		m := ccstest.Random(t)
		letters := rapid.SampledFrom([]string{"", "a", "bc", "1δ"}).Draw(t, "hidden")
		hidden := func(action string) bool { return strings.ContainsAny(action, letters) }
		s, start := m.Load(t, false)
		full, err := explore.Explore(budget.With(t.Context(), budget.Limits{MaxStates: 400}), s, start)
		if err != nil {
			t.Skip()
		}
		texts := map[string]bool{}
		for state := range lts.State(full.NumStates()) {
			texts[full.StateText(state)] = true
		}
		full = full.Hide(hidden)
		for _, info := range equiv.Relations() {
			s, start := m.Load(t, false)
			l, reduced, err := reduce(t.Context(), s, start, info.Name, hidden, eager)
			if err != nil {
				t.Fatalf("%v\n%v", m, err)
			}
			if !ccstest.Equivalent(t, l, full, info.Name) || !info.Preorder && minimalSize(t, l, info.Name) != minimalSize(t, full, info.Name) {
				t.Fatalf("%v\nis changed by reduction for %s", m, info.Name)
			}
			if listing := ccstest.Listing(l); len(slices.Compact(listing)) < l.NumStates() {
				t.Fatalf("%v\nhas two states with one text", m)
			}
			if reduced && texts[l.StateText(l.Initial)] {
				reductions++
			}
		}
	})
	if reductions < 300 {
		t.Errorf("only %d reductions were tested", reductions)
	}
}

func family(t testing.TB, name string, n int) ccstest.Model {
	source, _ := families.CCS(name, n)
	return ccstest.Parse(t, syntax.Native, source+"Main = Impl;")
}

func TestBeyondGeneration(t *testing.T) {
	for _, c := range []struct {
		name      string
		n         int
		relation  equiv.Relation
		maxStates int
		want      int
	}{
		{"scheduler", 200, equiv.WeakBisim, 1000, 200},
		{"scheduler", 200, equiv.Congruence, 1000, 200},
		{"buffers", 14, equiv.BranchingBisim, 200_000, 1<<15 - 1},
	} {
		s, start := family(t, c.name, c.n).Load(t, false)
		l, reduced, err := Reduce(budget.With(t.Context(), budget.Limits{MaxStates: c.maxStates}), s, start, c.relation, nil)
		if err != nil || !reduced {
			t.Fatalf("%s: reduced is %v, the error %v", c.name, reduced, err)
		}
		if got := minimalSize(t, l, c.relation)[0]; got != c.want {
			t.Errorf("%s has %d states by %s, want %d", c.name, got, c.relation, c.want)
		}
		if got := l.StateText(l.Initial); got != "Impl" {
			t.Errorf("%s starts in %s", c.name, got)
		}
	}
}

// BenchmarkMinimize sets reduction against plain generation, each followed by minimization.
func BenchmarkMinimize(b *testing.B) {
	for _, c := range []struct {
		name string
		n    int
	}{{"peterson", 3}, {"peterson", 4}, {"philosophers", 11}, {"prisoners", 50}, {"scheduler", 12}, {"buffers", 11}} {
		m := family(b, c.name, c.n)
		for _, relation := range []equiv.Relation{equiv.Bisim, equiv.BranchingBisim} {
			b.Run(fmt.Sprint(c.name, c.n, "/", relation, "/plain"), func(b *testing.B) {
				for b.Loop() {
					s, start := m.Load(b, false)
					l, _ := explore.Explore(b.Context(), s, start)
					minimalSize(b, l, relation)
				}
			})
			b.Run(fmt.Sprint(c.name, c.n, "/", relation, "/reduced"), func(b *testing.B) {
				for b.Loop() {
					s, start := m.Load(b, false)
					l, _, _ := Reduce(b.Context(), s, start, relation, nil)
					minimalSize(b, l, relation)
				}
			})
		}
	}
}
