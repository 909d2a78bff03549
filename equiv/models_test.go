package equiv_test

import (
	"context"
	"fmt"
	"os"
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
		{"Peterson", "Spec", equiv.WeakBisim, "", ""},
		{"Peterson", "Spec", equiv.Bisim, "", ""},
		{"Peterson", "Spec", equiv.DPWeakBisim, "", ""},
		{"Peterson", "Spec", equiv.WeakFailures, "", ""},
		{"Peterson", "Spec", equiv.FailuresDivergence, "", ""},
		{"Hyman", "Spec", equiv.WeakTrace, "", ""},
		{"Hyman", "Spec", equiv.WeakBisim, "", ""},
		{"U", "V", equiv.Bisim, "", ""},
		{"U", "V", equiv.WeakBisim, "", ""},
		{"U", "V", equiv.Trace, "", ""},
		{"a.(b + c)", "a.b + a.c", equiv.Sim, "", ""},
		{"a.(b + c)", "a.b + a.c", equiv.Failures, "", ""},
		{"a.b + a", "a.b", equiv.ReadySim, "", ""},
		{"a.(b.c + b.d)", "a.b.c + a.b.d", equiv.Bisim, "", ""},
		{"a.b.c + a.(b.c + b.d)", "a.(b.c + b.d)", equiv.WeakBisim, "", ""},
		{"a.(tau.b + c) + a.b", "a.(tau.b + c)", equiv.BranchingBisim, "", ""},
		{"tau.(tau.a + b) + a", "tau.(tau.a + b)", equiv.BranchingBisim, "", ""},
		{"tau.a + b", "tau.a + a + b", equiv.BranchingBisim, "", ""},
		{"tau.a", "a", equiv.Congruence, "", ""},
		{"tau.(tau.a + b)", "tau.a + b", equiv.Congruence, "", ""},
		{"b.Lazy", "b.a", equiv.DPBranchingBisim, "", ""},
		{"a", "Lazy", equiv.WeakFailures, "", ""},
		{"a.(tau.b + tau.c)", "a.(b + c)", equiv.FailuresDivergence, "", ""},
		{"a.(b.(c + d) + b.e + f) + a.b.c", "a.(b.(c + d) + f) + a.(b.c + b.d + b.e + f) + a.(b.(c+d) + b.e) + a.b.c", equiv.Sim, "", ""},
	} {
		left, right := processes(t, string(mutex)+more, c.left, c.right, 500)
		v := compare(t, left, right, equiv.Question{Relation: c.relation, Explain: true, LeftName: "P", RightName: "Q"})
		fmt.Printf("%s | %s | %s\n   %s %v\n   %s\n", c.left, c.right, c.relation, v.Formula, v.Definitions, v.Explanation)
	}
}

// BenchmarkCompare shows what evidence adds to the cost of a verdict.
func BenchmarkCompare(b *testing.B) {
	pairs := []struct {
		family string
		size   int
	}{{"peterson", 4}, {"philosophers", 9}, {"buffers", 10}, {"chain", 20_000}, {"chain", 500_000}, {"ladder", 5000}, {"fan", 2000}}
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
