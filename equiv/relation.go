// Package equiv decides whether two labelled transition systems behave alike,
// explains the answer, and minimizes a system up to bisimilarity.
package equiv

import (
	"fmt"
	"strings"
)

// Relation names a behavioural equivalence, and its preorder if it has one.
type Relation string

// The relations. Their names are mCRL2's where it has one.
const (
	Bisim              Relation = "bisim"
	DPBranchingBisim   Relation = "dpbranching-bisim"
	BranchingBisim     Relation = "branching-bisim"
	DPWeakBisim        Relation = "dpweak-bisim"
	Congruence         Relation = "congruence"
	WeakBisim          Relation = "weak-bisim"
	ReadySim           Relation = "ready-sim"
	Sim                Relation = "sim"
	WeakSim            Relation = "weak-sim"
	Failures           Relation = "failures"
	WeakFailures       Relation = "weak-failures"
	FailuresDivergence Relation = "failures-divergence"
	Trace              Relation = "trace"
	WeakTrace          Relation = "weak-trace"
)

// Info describes a relation.
type Info struct {
	Name  Relation `json:"name"`
	Alias string   `json:"alias,omitempty"`
	// Title is the textbook name of the equivalence.
	Title string `json:"title"`
	// Preorder says that the relation also has a preorder. Those that do not are
	// the bisimilarities, and a system can be minimized by them.
	Preorder bool `json:"preorder"`
	// Weak says that silent steps are not observed as such.
	Weak bool `json:"weak"`
	// Implies lists the next coarser equivalences.
	Implies []Relation `json:"implies"`
}

// Relations lists every relation, each before all that it implies.
func Relations() []Info {
	implies := func(coarser ...Relation) []Relation { return append([]Relation{}, coarser...) }
	return []Info{
		{Name: Bisim, Alias: "strong", Title: "strong bisimilarity", Implies: implies(DPBranchingBisim, Congruence, ReadySim)},
		{Name: DPBranchingBisim, Title: "divergence-preserving branching bisimilarity", Weak: true, Implies: implies(BranchingBisim, DPWeakBisim)},
		{Name: BranchingBisim, Alias: "branching", Title: "branching bisimilarity", Weak: true, Implies: implies(WeakBisim)},
		{Name: DPWeakBisim, Title: "divergence-preserving weak bisimilarity", Weak: true, Implies: implies(WeakBisim, WeakFailures, FailuresDivergence)},
		{Name: Congruence, Title: "observation congruence", Weak: true, Implies: implies(WeakBisim)},
		{Name: WeakBisim, Alias: "weak", Title: "weak bisimilarity", Weak: true, Implies: implies(WeakSim)},
		{Name: ReadySim, Title: "ready simulation equivalence", Preorder: true, Implies: implies(Sim, Failures)},
		{Name: Sim, Title: "simulation equivalence", Preorder: true, Implies: implies(WeakSim, Trace)},
		{Name: WeakSim, Title: "weak simulation equivalence", Preorder: true, Weak: true, Implies: implies(WeakTrace)},
		{Name: Failures, Title: "failures equivalence", Preorder: true, Implies: implies(Trace, WeakFailures, FailuresDivergence)},
		{Name: WeakFailures, Title: "stable failures equivalence", Preorder: true, Weak: true, Implies: implies(WeakTrace)},
		{Name: FailuresDivergence, Title: "failures-divergence equivalence", Preorder: true, Weak: true, Implies: implies()},
		{Name: Trace, Title: "trace equivalence", Preorder: true, Implies: implies(WeakTrace)},
		{Name: WeakTrace, Title: "weak trace equivalence", Preorder: true, Weak: true, Implies: implies()},
	}
}

// ParseRelation returns the relation with the given name or alias.
func ParseRelation(name string) (Relation, error) {
	var names []string
	for _, info := range Relations() {
		if name == string(info.Name) || (name == info.Alias && name != "") {
			return info.Name, nil
		}
		names = append(names, string(info.Name))
	}
	return "", fmt.Errorf("unknown relation %q: the relations are %s", name, strings.Join(names, ", "))
}

// Info describes the relation. It is zero for an unknown one.
func (r Relation) Info() Info {
	for _, info := range Relations() {
		if info.Name == r {
			return info
		}
	}
	return Info{}
}
