package equiv_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lockstep/equiv"
	"lockstep/internal/ltstest"
	"lockstep/lts"
)

// explore returns what a breadth-first search knows after expanding so many states.
func explore(l *lts.LTS, expanded int) *lts.LTS {
	var b lts.Builder
	found := []lts.State{l.Initial}
	for next := 0; next < min(expanded, len(found)); next++ {
		for label, t := range l.Steps(found[next]) {
			if !slices.Contains(found, t) {
				found = append(found, t)
			}
			b.Add(lts.State(next), l.Actions[label], lts.State(slices.Index(found, t)))
		}
	}
	part := b.Build(0)
	part.Unexplored = max(0, len(found)-expanded)
	return part
}

func TestPartialAnswersAreTrueOfTheWhole(t *testing.T) {
	seen := map[equiv.Answer]int{}
	ltstest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 8)
		left, right := explore(p.left, rapid.IntRange(0, 6).Draw(t, "left")), explore(p.right, rapid.IntRange(0, 6).Draw(t, "right"))
		if left.Unexplored+right.Unexplored == 0 {
			right = explore(p.right, 1)
		}
		for _, q := range allQuestions() {
			v := compare(t, left, right, q)
			if left.Unexplored+right.Unexplored > 0 {
				seen[v.Answer]++
			}
			if v.Answer != equiv.Undecided && (v.Answer == equiv.Holds) != p.holds(q) {
				t.Fatalf("%v: %+v", p, v)
			}
			if v.Answer == equiv.Fails {
				checkEvidence(t, p, v)
			}
			if v.Answer == equiv.Undecided {
				q.Relation = v.AgreeBy
				if distance := p.distance(q); v.Note == "" || v.AgreeDepth > 0 && distance >= 0 && distance <= v.AgreeDepth {
					t.Fatalf("%v differ at depth %d: %+v", p, distance, v)
				}
			}
		}
	})
	if len(seen) != 3 {
		t.Errorf("not every answer occurred: %v", seen)
	}
}

// counter counts up to a bound, or if it is open, is explored up to there.
func counter(bound lts.State, open bool) *lts.LTS {
	var b lts.Builder
	for s := range bound {
		b.Add(s, "up", s+1)
		b.Add(s+1, "down", s)
	}
	if open {
		return explore(b.Build(0), int(bound))
	}
	return b.Build(0)
}

func TestInfiniteCounters(t *testing.T) {
	for _, q := range allQuestions() {
		if v := compare(t, counter(1000, true), counter(100, false), q); v.Answer != equiv.Fails || v.Formula == "" {
			t.Errorf("%+v: a bounded counter passes for an unbounded one: %+v", q, v)
		}
		v := compare(t, counter(1000, true), counter(700, true), q)
		if v.Answer != equiv.Undecided || v.AgreeDepth < 699 || v.AgreeDepth > 700 {
			t.Errorf("%+v: %+v", q, v)
		}
	}
	if v := compare(t, counter(100, false), counter(1000, true), equiv.Question{Relation: equiv.Sim, Preorder: true}); v.Answer != equiv.Holds {
		t.Errorf("the explored part simulates the bounded counter: %+v", v)
	}
}

func TestASilentStepIntoTheUnknownMayAnswerAnything(t *testing.T) {
	hesitant := ltstest.Parse("0 tau 1")
	hesitant.Unexplored = 1
	if v := compare(t, ltstest.Parse("0 a 1"), hesitant, equiv.Question{Relation: equiv.WeakBisim}); v.Answer != equiv.Undecided || v.AgreeDepth != 0 {
		t.Errorf("%+v", v)
	}
}
