package equiv_test

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"testing"

	"lockstep/budget"
	"lockstep/ccs"
	"lockstep/equiv"
	"lockstep/internal/families"
	"lockstep/internal/ltstest"
	"lockstep/lts"
)

// processes explores two processes of a program, as far as the limit on states allows.
func processes(t fataler, source, left, right string, maxStates int) (l, r *lts.LTS) {
	t.Helper()
	program, problems := ccs.Parse("model", []byte(source))
	if program == nil {
		t.Fatalf("%v", problems)
	}
	explore := func(expression string) *lts.LTS {
		process, err := program.Process(expression)
		if err != nil {
			t.Fatalf("%v", err)
		}
		system, err := process.Explore(budget.With(context.Background(), budget.Limits{MaxStates: maxStates}), ccs.Options{})
		if system == nil {
			t.Fatalf("%v", err)
		}
		return system
	}
	return explore(left), explore(right)
}

func TestWording(t *testing.T) {
	mutex, err := os.ReadFile(ltstest.Path("testdata/cases/textbook/mutex.ccs"))
	if err != nil {
		t.Fatal(err)
	}
	const more = "U = a.0 | b.U; V = a.0 + b.V; Div = tau.Div; Lazy = tau.Lazy + a.0;"
	for _, c := range []struct {
		left, right       string
		relation          equiv.Relation
		formula, sentence string
	}{
		{"Peterson", "Spec", "weak-bisim", "<<tau>>[[enter2]]ff",
			`P can silently reach a state where it cannot do "enter2" next, even after more silent steps: its next visible action can only be "enter1". Q cannot reach such a state: whatever silent steps it takes, it can still do "enter2".`},
		{"Peterson", "Spec", "bisim", "<tau>tt",
			`P can do "tau", but Q cannot.`},
		{"Peterson", "Spec", "dpweak-bisim", "Diverges",
			`Before any visible action, P can diverge: it can take silent steps for ever. Q cannot.`},
		{"Peterson", "Spec", "weak-failures", "<<tau>>[tau]ff",
			`Before any visible action, Q can come to rest in a state with no silent step. P cannot: before any visible action, it always has another silent step.`},
		{"Hyman", "Spec", "weak-trace", "<<enter1>><<enter2>>tt",
			`P can do "enter1" followed by "enter2", but Q cannot (silent steps are not counted).`},
		{"U", "V", "bisim", "<a><b>tt",
			`P can do "a" followed by "b", but Q cannot.`},
		{"U", "V", "weak-bisim", "<<a>>[[b]]ff",
			`Q can do "a" and reach a state where it cannot do "b" next, even after more silent steps: it can do no visible action at all. P cannot reach such a state: after "a", it can always do "b".`},
		{"U", "V", "trace", "<a><b>tt",
			`P can do "a" followed by "b", but Q cannot.`},
		{"a.(b + c)", "a.b + a.c", "sim", "<a>(<b>tt and <c>tt)",
			`P can do "a" and reach a state where it can do "b" and it can do "c". Q cannot: in every state that it reaches by "a", it cannot do "b" or it cannot do "c".`},
		{"a.(b + c)", "a.b + a.c", "failures", "<a>[c]ff",
			`After "a", Q can be in a state that refuses "c". P cannot: after "a", it always offers "c".`},
		{"a.b + a", "a.b", "ready-sim", "<a>[b]ff",
			`P can do "a" and reach a state where it cannot do "b": it can do nothing at all. Q cannot reach such a state: after "a", it can always do "b".`},
		{"a.(b.c + b.d)", "a.b.c + a.b.d", "bisim", "<a>[b][d]ff",
			`Q can do "a" and reach a state where it cannot do "b" followed by "d". P cannot: in every state that it reaches by "a", it can do "b" followed by "d".`},
		{"a.(tau.b + c) + a.b", "a.(tau.b + c)", "branching-bisim", "<<tau>><a>[[c]]ff",
			`P can do "a", perhaps after silent steps, and at once be in a state where it cannot do "c". Q cannot: right after "a", it can do "c". (Silent steps may come before and after an action.)`},
		{"tau.a + b", "tau.a + a + b", "branching-bisim", "<<tau>>(<<b>>tt and <a>tt)",
			`Q can silently reach a state where it can do "b" and it can do "a" directly. P cannot: in every state that it silently reaches, it cannot do "b" or it cannot do "a" directly. (Silent steps may come before and after an action, unless it is done directly.)`},
		{"tau.a", "a", "congruence", "<tau>tt",
			`P and Q are weakly bisimilar, but P can begin with a silent step that changes nothing, and Q has no silent step to match it. As part of a choice (+), that step would discard the alternatives.`},
		{"tau.(tau.a + b)", "tau.a + b", "congruence", "<tau><<b>>tt",
			`P and Q are weakly bisimilar, but P can begin with a silent step that changes nothing, and Q cannot match it: each of its first silent steps changes its behaviour. As part of a choice (+), that step would discard the alternatives.`},
		{"b.Lazy", "b.a", "dpbranching-bisim", "<<b>>Diverges",
			`P can do "b" and reach a state where it can take silent steps for ever. Q cannot: in every state that it reaches by "b", it cannot take silent steps for ever. (Silent steps may come before and after an action.)`},
		{"a.(tau.b + tau.c)", "a.(b + c)", "failures-divergence", "<<a>>(<<tau>>([tau]ff and [c]ff) or Diverges) or Diverges",
			`After "a", P can come to rest in a state that has no silent step and refuses "c". Q cannot: wherever it comes to rest after "a", it offers "c".`},
		{"a.(b.(c + d) + b.e + f) + a.b.c", "a.(b.(c + d) + f) + a.(b.c + b.d + b.e + f) + a.(b.(c+d) + b.e) + a.b.c", "sim", "<a>(<b>(<c>tt and <d>tt) and <b><e>tt and <f>tt)",
			`P can do "a" and reach a state that Q cannot match: in every state that it reaches by "a", it behaves differently. For example, after "a" followed by "b", P may be in a state where it can do "d" while Q is in one where it cannot.`},
	} {
		left, right := processes(t, string(mutex)+more, c.left, c.right, 500)
		v := compare(t, left, right, equiv.Question{Relation: c.relation, Explain: true, LeftName: "P", RightName: "Q"})
		if v.Formula != c.formula || v.Explanation != c.sentence {
			t.Errorf("%s against %s by %s:\n%s\n%s", c.left, c.right, c.relation, v.Formula, v.Explanation)
		}
	}
}

// The manual has a pair for each implication, which only the coarser relation equates.
func TestThePairsInTheManual(t *testing.T) {
	manual, err := os.ReadFile(ltstest.Path("docs/relations.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, info := range equiv.Relations() {
		for _, coarser := range info.Implies {
			row := regexp.MustCompile(fmt.Sprintf("\\| `%s` \\| `%s` \\| `(.*)` \\| `(.*)` \\|", info.Name, coarser)).FindStringSubmatch(string(manual))
			if row == nil {
				t.Fatalf("no pair separates %s from %s", info.Name, coarser)
			}
			left, right := processes(t, "Div = tau.Div; Lazy = tau.Lazy + a;", row[1], row[2], 0)
			if compare(t, left, right, equiv.Question{Relation: info.Name}).Answer != equiv.Fails ||
				compare(t, left, right, equiv.Question{Relation: coarser}).Answer != equiv.Holds {
				t.Errorf("wrong: %s", row[0])
			}
		}
	}
}

// BenchmarkCompare shows what evidence adds to the cost of a verdict.
func BenchmarkCompare(b *testing.B) {
	pairs := []struct {
		family string
		size   int
	}{{"peterson", 4}, {"philosophers", 9}, {"buffers", 10}, {"chain", 2000}, {"chain", 100_000}, {"ladder", 5000}, {"fan", 500}}
	for _, pair := range pairs {
		b.Run(fmt.Sprintf("%s-%d", pair.family, pair.size), func(b *testing.B) {
			var left, right *lts.LTS
			if source, ok := families.CCS(pair.family, pair.size); ok {
				left, right = processes(b, source, "Impl", "Spec", 0)
			} else {
				left, right = autFamily(b, pair.family, pair.size), autFamily(b, pair.family, pair.size+1)
			}
			for _, info := range equiv.Relations() {
				for _, what := range []string{"verdict", "evidence"} {
					b.Run(string(info.Name)+"/"+what, func(b *testing.B) {
						for b.Loop() {
							if v := compare(b, left, right, equiv.Question{Relation: info.Name, Explain: what == "evidence"}); v.Note != "" {
								b.Log(v.Note)
							}
						}
					})
				}
			}
		})
	}
}
