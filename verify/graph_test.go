package verify

import (
	"fmt"
	"slices"
	"testing"
)

func TestGraphOfAnInfiniteProcess(t *testing.T) {
	m := load(t, "model", "C = up.(C | down.0) + stop.0;")
	graph := got(m.Graph(t.Context(), GraphRequest{Limit: 10}))(t)
	if len(graph.States) != 10 || graph.Complete {
		t.Fatalf("got %+v", graph)
	}
	for i, state := range graph.States {
		steps := got(m.Steps(t.Context(), StepsRequest{ProcessRequest: ProcessRequest{Process: state.Text}}))(t)
		shown := 0
		for _, transition := range graph.Transitions {
			if transition.From == i {
				shown++
			}
		}
		if steps.State != state.Text || state.Frontier != (shown < len(steps.Steps)) || state.Deadlock != (len(steps.Steps) == 0) {
			t.Errorf("%+v shows %d of %+v", state, shown, steps)
		}
	}
}

func TestCollapsedGraphListsMembers(t *testing.T) {
	graph := got(load(t, "model", "P = tau.tau.a.0;").Graph(t.Context(), GraphRequest{Collapse: "weak"}))(t)
	if len(graph.States) != 2 || !graph.Complete || !graph.States[1].Deadlock {
		t.Fatalf("got %+v", graph)
	}
	if class := graph.States[0].Class; class.Size != 3 || !slices.Contains(class.Members, "a.0") {
		t.Errorf("the first class is %+v", class)
	}
}

func TestWeakSteps(t *testing.T) {
	m := load(t, "lts", "des (0,4,4)\n(0,tau,1)\n(1,a,2)\n(2,x,3)\n(3,tau,2)\n")
	steps := got(m.Steps(t.Context(), StepsRequest{ProcessRequest{Options: Options{Tau: []string{"x"}}}, true}))(t)
	var found []string
	for _, step := range steps.Steps {
		found = append(found, fmt.Sprintf("%s to %s in %d", step.Action, step.Target, len(step.Via)))
	}
	if want := []string{"tau to 1 in 1", "a to 2 in 2", "a to 3 in 3"}; !slices.Equal(found, want) || steps.Truncated {
		t.Errorf("got %v, want %v", found, want)
	}

	steps = got(load(t, "model", "P = tau.(P | a.0);").Steps(t.Context(), StepsRequest{Weak: true}))(t)
	if !steps.Truncated || len(steps.Steps) == 0 {
		t.Errorf("infinitely many weak steps came as %d", len(steps.Steps))
	}
}

func TestLiteralGraph(t *testing.T) {
	m := load(t, "model", "P = a.0 | a.0;")
	for literal, want := range map[bool]int{false: 3, true: 4} {
		req := GraphRequest{ProcessRequest: ProcessRequest{Options: Options{Literal: literal}}}
		if states := got(m.Graph(t.Context(), req))(t).States; len(states) != want {
			t.Errorf("literal=%v: %+v", literal, states)
		}
	}
}
