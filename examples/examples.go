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
		{Name: "peterson", Summary: "The same weak traces as its specification, but not weakly bisimilar to it."},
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
