package hml

import (
	"fmt"
	"strings"

	"lockstep/internal/text"
	"lockstep/lts"
)

func (e *explainer) sentence() string {
	end, steps := &e.nodes[e.end], e.path.Steps
	after := "in the initial state"
	if len(steps) > 0 {
		after = "after " + e.tell(steps)
	}
	state := e.path.End()
	var clause string
	switch {
	case e.endless && len(e.path.Cycle) == 0:
		clause = fmt.Sprintf("%s, %s leads back to itself without a step, so it %s", after, end.formula.Brief(), e.outcome(end))
	case e.endless:
		clause = fmt.Sprintf("%s, the process can repeat %s for ever", after, e.tell(e.path.Cycle))
		if end != e.subject {
			clause += ", so " + e.claim(end)
		}
	case len(steps) > 0 && len(end.formula.parts) == 0:
		clause = "the process can do " + e.tell(steps)
	case len(steps) == 0 && (end == e.subject || e.end == rootNode || len(end.formula.parts) == 0):
		if reason := e.noChoiceHelps(end, state); reason != "" {
			clause = reason
			break
		}
		if e.subject == nil || e.subject == &e.nodes[rootNode] {
			return ""
		}
		return e.claim(e.subject) + "."
	case e.l.Explored(state) && e.l.Offsets[state] == e.l.Offsets[state+1]:
		clause = fmt.Sprintf("%s, the process is deadlocked and %s", after, e.claim(end))
	default:
		clause = after + ", " + e.claim(end)
	}
	if e.subject != nil {
		return e.claim(e.subject) + ": " + clause + "."
	}
	return strings.ToUpper(clause[:1]) + clause[1:] + "."
}

// noChoiceHelps explains a diamond that fails or a box that holds, which no single run shows.
func (e *explainer) noChoiceHelps(n *node, s lts.State) string {
	m := n.formula.steps
	if m == nil || m.Delay != nil || m.Except || (n.formula.op == OpBox) != (e.outcome(n) == Holds) {
		return ""
	}
	var actions []string
	for _, action := range m.Actions {
		actions = append(actions, text.Excerpt(spell(action)))
	}
	what, after := strings.Join(actions, " or "), n.formula.parts[0]
	set := newLabelFinder(e.l.Actions).set(m)
	switch {
	case m.Weak && set.has(lts.Tau):
		if len(m.Actions) > 1 {
			return ""
		}
		return fmt.Sprintf("whatever silent steps the process takes, if any, %s %s", inSentence(after), e.outcome(n))
	case e.can(s, set, m.Weak):
		return fmt.Sprintf("however the process does %s, %s %s afterwards", what, inSentence(after), e.outcome(n))
	case m.Weak:
		return fmt.Sprintf("the process cannot begin with %s, even after silent steps", what)
	}
	return "the process cannot begin with " + what
}

// can reports whether s may have one of the steps, if weak after silent ones.
func (e *explainer) can(s lts.State, set labelSet, weak bool) bool {
	seen := make([]bool, e.l.NumStates())
	seen[s] = true
	for pending := []lts.State{s}; len(pending) > 0; {
		s, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if !e.l.Explored(s) {
			return true
		}
		for label, t := range e.l.Steps(s) {
			if set.has(label) {
				return true
			}
			if weak && label == lts.Tau && !seen[t] {
				seen[t], pending = true, append(pending, t)
			}
		}
	}
	return false
}

func (e *explainer) outcome(n *node) Verdict { return verdictOf((e.verdict == Holds) != n.negated) }

// claim says what the winner has shown of a part, as the user wrote it.
func (e *explainer) claim(n *node) string {
	return inSentence(n.formula) + " " + e.outcome(n).String()
}

func inSentence(f *Formula) string {
	if f.op == OpAnd || f.op == OpOr {
		return "(" + f.Brief() + ")"
	}
	return f.Brief()
}

// tell lists the visible actions of a run, and counts the silent ones.
func (e *explainer) tell(steps []lts.Transition) string {
	const ends = 5 // how many actions are shown at each end of a long run
	var visible []lts.Label
	for _, step := range steps {
		if step.Label != lts.Tau {
			visible = append(visible, step.Label)
		}
	}
	var words []string
	for i, label := range visible {
		if i < ends || i >= len(visible)-ends || len(visible) <= 2*ends+2 {
			words = append(words, text.Excerpt(spell(e.l.Actions[label])))
		} else if i == ends {
			words = append(words, fmt.Sprintf("… (%d more) …", len(visible)-2*ends))
		}
	}
	silent := fmt.Sprintf("%d silent steps", len(steps)-len(visible))
	switch len(steps) - len(visible) {
	case 0:
		return strings.Join(words, " ")
	case 1:
		silent = "one silent step"
	}
	if len(visible) == 0 {
		return silent
	}
	return strings.Join(words, " ") + " (with " + silent + ")"
}
