package hml_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"lockstep/ccs"
	"lockstep/hml"
	"lockstep/internal/ltstest"
	"lockstep/lts"
)

func explore(t *testing.T, process *ccs.Process) *lts.LTS {
	t.Helper()
	l, err := process.Explore(t.Context(), ccs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func parseProgram(t *testing.T, source string) *ccs.Program {
	t.Helper()
	program, problems := ccs.Parse("model", []byte(source))
	if program == nil {
		t.Fatalf("%v in\n%s", problems, source)
	}
	return program
}

// decide holds Check, Decide and the game to one verdict.
func decide(t *testing.T, l *lts.LTS, source string) hml.Result {
	t.Helper()
	f, err := hml.Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	result, err := hml.Check(t.Context(), l, f)
	if err != nil {
		t.Fatal(err)
	}
	if verdict, err := hml.Decide(t.Context(), l, f); verdict != result.Verdict {
		t.Errorf("%s: Decide says that it %v (%v)", source, verdict, err)
	}
	game, err := hml.Solve(t.Context(), l, f)
	if err != nil {
		t.Fatal(err)
	}
	if winner, _ := game.Winner(game.Start()); (winner == hml.Defender) != (result.Verdict == hml.Holds) {
		t.Errorf("%s: the game disagrees", source)
	}
	return result
}

func TestReferenceCases(t *testing.T) {
	type program struct {
		Source   string
		Formulas []struct {
			Definitions, Formula string
			Holds                bool
		}
	}
	for _, name := range []string{"ccs-programs.jsonl", "timed-programs.jsonl"} {
		count := 0
		for _, c := range ltstest.Cases[program](t, name) {
			process, err := parseProgram(t, c.Source).Process("P")
			if err != nil {
				t.Fatal(err)
			}
			l := explore(t, process)
			for _, f := range c.Formulas {
				if count++; (decide(t, l, f.Definitions+f.Formula).Verdict == hml.Holds) != f.Holds {
					t.Errorf("%s%s %s: want %t", c.Source, f.Definitions, f.Formula, f.Holds)
				}
			}
		}
		if t.Logf("%s has %d formulas", name, count); count == 0 {
			t.Fail()
		}
	}
}

// In the manual every assertion passes, and a comment below one is its explanation.
func TestManual(t *testing.T) {
	page, err := os.ReadFile(ltstest.Path("docs/logic.md"))
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```ccs\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no examples")
	}
	for _, block := range blocks {
		lines := strings.Split(block[1], "\n")
		for _, a := range parseProgram(t, block[1]).Assertions() {
			if a.Kind != ccs.Satisfies || a.Errors != nil {
				t.Fatalf("%s is no formula assertion: %v", a.Text, a.Errors)
			}
			source := ""
			for _, definition := range a.Definitions {
				source += definition.Text
			}
			result := decide(t, explore(t, a.Left), source+a.Formula.Text)
			if (result.Verdict == hml.Holds) == a.Negated {
				t.Errorf("%s does not pass", a.Text)
			}
			if shown, ok := strings.CutPrefix(lines[a.Line], "* "); ok && shown != result.Sentence {
				t.Errorf("%s is explained by: %s", a.Text, result.Sentence)
			}
		}
	}
}
