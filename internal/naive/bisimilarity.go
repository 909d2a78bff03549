package naive

import "lockstep/lts"

// Bisimilarity names a definition: how a step may be answered, and whether divergence counts.
type Bisimilarity struct {
	Answer     Answer
	Divergence bool
}

// Answer is a way to match a step.
type Answer int

// The three ways.
const (
	SameStep Answer = iota
	BranchingStep
	WeakStep
)

// Related returns the largest bisimulation on l as a table of all pairs, straight
// from the definition: it strikes out pairs until every step has an answer.
// Divergence is a visible loop on each state of a silent cycle.
func (b Bisimilarity) Related(l *lts.LTS) [][]bool {
	n := l.NumStates()
	d := definition{answer: b.Answer, steps: make([][]step, n), silent: SilentClosure(l), related: make([][]bool, n)}
	for s := range lts.State(n) {
		for label, t := range l.Steps(s) {
			d.steps[s] = append(d.steps[s], step{label, t})
			if b.Divergence && label == lts.Tau && d.silent[t][s] {
				d.steps[s] = append(d.steps[s], step{lts.Label(len(l.Actions)), s})
			}
		}
		for range n {
			d.related[s] = append(d.related[s], true)
		}
	}
	for changed := true; changed; {
		changed = false
		for s := range n {
			for t := range n {
				if d.related[s][t] && !d.answersAll(s, t) {
					d.related[s][t], d.related[t][s], changed = false, false, true
				}
			}
		}
	}
	return d.related
}

// SilentClosure says for each pair whether zero or more silent steps lead from one to the other.
func SilentClosure(l *lts.LTS) [][]bool {
	reaches := make([][]bool, l.NumStates())
	var visit func(from, s lts.State)
	visit = func(from, s lts.State) {
		reaches[from][s] = true
		for label, t := range l.Steps(s) {
			if label == lts.Tau && !reaches[from][t] {
				visit(from, t)
			}
		}
	}
	for s := range lts.State(len(reaches)) {
		reaches[s] = make([]bool, len(reaches))
		visit(s, s)
	}
	return reaches
}

type step struct {
	label  lts.Label
	target lts.State
}

type definition struct {
	answer          Answer
	steps           [][]step
	silent, related [][]bool
}

func (d *definition) answersAll(s, t int) bool {
	for _, attack := range d.steps[s] {
		if !d.answers(s, attack, t) {
			return false
		}
	}
	return true
}

func (d *definition) answers(s int, attack step, t int) bool {
	if d.answer != SameStep && attack.label == lts.Tau && d.related[attack.target][t] {
		return true
	}
	for before, reached := range d.silent[t] {
		if !reached || (d.answer == SameStep && before != t) || (d.answer == BranchingStep && !d.related[s][before]) {
			continue
		}
		for _, reply := range d.steps[before] {
			if reply.label != attack.label {
				continue
			}
			for after, reached := range d.silent[reply.target] {
				if reached && (d.answer == WeakStep || after == int(reply.target)) && d.related[attack.target][after] {
					return true
				}
			}
		}
	}
	return false
}
