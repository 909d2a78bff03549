// Package examples is the gallery of models that comes with Lockstep.
package examples

import (
	"embed"
	"strings"
)

//go:embed *.ccs
var files embed.FS

// Example is one commented model.
type Example struct {
	// Name is that of its file, without ".ccs".
	Name    string `json:"name"`
	Title   string `json:"title"`
	Summary string `json:"summary"`
	Source  string `json:"source"`
}

// All returns the gallery, in an order that suits a course.
func All() []Example {
	gallery := []Example{
		{Name: "vending", Summary: "A good and a bad machine: the same traces, yet not bisimilar."},
		{Name: "buffers", Summary: "Parallel and linked buffers, and why weak bisimilarity is needed."},
		{Name: "boolean-buffer", Summary: "Actions that carry values, and channels as parameters."},
		{Name: "counter", Summary: "Parameters and arithmetic, and a two-bit version that is nearly right."},
		{Name: "producer-consumer", Summary: "A bounded store, conditions, and first recursive formulas."},
		{Name: "peterson", Summary: "The same weak traces as its specification, but not weakly bisimilar to it."},
		{Name: "peterson-blocking", Summary: "Spinning against sleeping: livelocks and divergence."},
		{Name: "hyman", Summary: "A published mutual exclusion algorithm that is wrong."},
		{Name: "dekker", Summary: "The first correct algorithm, and the gap between can and must."},
		{Name: "imperative", Summary: "Variables, sequence, if and while, all made of processes."},
		{Name: "alternating-bit", Summary: "A reliable buffer built on lines that lose messages."},
		{Name: "philosophers", Summary: "A deadlock, its cure, and the relation that sees the difference."},
		{Name: "scheduler", Summary: "A token ring against a specification, for any number of tasks."},
		{Name: "fischer", Summary: "Mutual exclusion that rests on timing."},
		{Name: "regular-expressions", Summary: "(a+b)* against (a*+b*)*, with termination and sequence."},
		{Name: "prisoners", Summary: "Fifty prisoners, for a light known to be off and for an unknown one."},
	}
	for i := range gallery {
		e := &gallery[i]
		source, _ := files.ReadFile(e.Name + ".ccs") // the tests see to it that each is there
		e.Source = string(source)
		heading, _, _ := strings.Cut(e.Source, "\n")
		e.Title = strings.TrimLeft(heading, "*# ")
	}
	return gallery
}

// Lookup returns the example of that name, given with or without ".ccs".
func Lookup(name string) (Example, bool) {
	for _, e := range All() {
		if e.Name == strings.TrimSuffix(name, ".ccs") {
			return e, true
		}
	}
	return Example{}, false
}
