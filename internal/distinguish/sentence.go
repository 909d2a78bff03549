package distinguish

import (
	"fmt"
	"slices"

	"lockstep/internal/steps"
	"lockstep/lts"
)

// maxClauses is the most that a sentence spells out of a formula.
const maxClauses = 4

func (e *explainer) words() words { return words{actions: e.Graph.Actions, mixed: e.marks.split()} }

// sentence reads out a formula that holds in the first state and not in the second.
func (e *explainer) sentence(whole part) string {
	w, pair := e.words(), e.Pair
	if whole.negated {
		pair = pair.Swap()
	}
	p := w.path(whole.claim)
	one, other := capital(pair.Names[0]), capital(pair.Names[1])
	do, _ := w.doing(p)
	reaches, every := do+" and reach", "after the same actions"
	if len(p.labels) == 1 {
		every = "after " + w.sequence(p.labels)
	}
	if p.mode == silently {
		reaches, every = "silently reach", "whatever silent steps it takes"
	}
	switch {
	case p.mode == forEver && len(p.parts) == 0:
		return fmt.Sprintf("%s can diverge from the start: it can take silent steps for ever. %s cannot.", one, other)
	case len(p.parts) == 0:
		return w.lacksTrace(pair.Names, p.labels, e.weak)
	case p.mode == forEver:
		return fmt.Sprintf("%s can take silent steps for ever, through states that %s cannot stay among for ever.", one, pair.Names[1])
	case w.size(p.parts, maxClauses) > maxClauses:
		return fmt.Sprintf("%s can %s a state that %s cannot match: %s, it is in a state that behaves differently.%s",
			one, reaches, pair.Names[1], every, e.example())
	}
	if refused := refusals(w, p.parts); refused != nil && !w.mixed {
		return e.refusalSentence(pair, p, refused, reaches, every)
	}
	return fmt.Sprintf("%s can %s a state where %s. %s cannot reach such a state: %s, %s.%s", one, reaches,
		w.clauses(p.parts, true, false), other, every, w.clauses(p.parts, false, false), e.footnote())
}

func (e *explainer) footnote() string {
	switch {
	case e.marks.split():
		return " (Unless it says otherwise, silent steps may come before and after each action.)"
	case e.weak:
		return " (Silent steps may come before and after each action.)"
	}
	return ""
}

// refusals returns the actions if all that the parts say is that single actions are impossible.
func refusals(w words, parts []part) []lts.Label {
	var labels []lts.Label
	for _, inner := range parts {
		p := w.path(inner.claim)
		if !inner.negated || len(p.labels) != 1 || len(p.parts) > 0 {
			return nil
		}
		labels = append(labels, p.labels[0])
	}
	return labels
}

func (e *explainer) refusalSentence(pair Pair, p path, refused []lts.Label, reaches, every string) string {
	w, even, still := e.words(), "", "always"
	if e.weak {
		even = " next, even after more silent steps"
	}
	if p.mode == silently {
		still = "still"
	}
	instead := ""
	switch offered, known := e.offeredInstead(pair.States[0], p.labels, refused); {
	case !known:
	case len(offered) == 0 && e.weak:
		instead = ": it can do no visible action at all"
	case len(offered) == 0:
		instead = ": it can do nothing at all"
	case len(offered) <= longestList:
		instead = ": it can only do " + w.list(offered, "or")
	}
	return fmt.Sprintf("%s can %s a state where it cannot do %s%s%s. %s cannot reach such a state: %s, it can %s do %s.",
		capital(pair.Names[0]), reaches, w.list(refused, "or"), even, instead, capital(pair.Names[1]), every, still, w.list(refused, "or"))
}

// maxMenus bounds the states whose actions are listed for a remark.
const maxMenus = 64

// offeredInstead returns the actions of a state after the trace that has none of
// the refused ones. A state with no action at all is preferred.
func (e *explainer) offeredInstead(s lts.State, trace, refused []lts.Label) (offered []lts.Label, known bool) {
	walker, reached := steps.NewWalker(e.Graph, e.work), []lts.State{s}
	if e.weak {
		reached = walker.Close(nil, reached)
	}
	for _, label := range trace {
		if e.work.Err() != nil {
			return nil, false
		}
		reached = walker.Step(nil, reached, label, e.weak)
	}
	if slices.ContainsFunc(reached, func(s lts.State) bool { return e.Graph.Offsets[s] == e.Graph.Offsets[s+1] && s != e.Graph.Unknown }) {
		return nil, true
	}
	for _, s := range reached[:min(len(reached), maxMenus)] {
		offered, known = e.menu(walker, s)
		if known && !slices.ContainsFunc(refused, func(label lts.Label) bool { return slices.Contains(offered, label) }) {
			return offered, true
		}
	}
	return nil, false
}

func (e *explainer) menu(walker *steps.Walker, s lts.State) (offered []lts.Label, known bool) {
	from := []lts.State{s}
	if e.weak {
		from = walker.Close(nil, from)
	}
	for _, s := range from {
		labels, _ := e.Graph.Out(s)
		offered = append(offered, labels...)
	}
	offered = slices.DeleteFunc(offered, func(label lts.Label) bool { return e.weak && (label == lts.Tau || label == e.marks.loop) })
	slices.Sort(offered)
	return slices.Compact(offered), !slices.Contains(from, e.Graph.Unknown)
}

// visiblePlay returns a play, if one can be put in terms of actions.
func (e *explainer) visiblePlay() (p play, pair Pair, ok bool) {
	if e.marks.split() {
		return p, pair, false
	}
	p, err := playOut(e.strategy, e.States[0], e.States[1], e.work)
	if err != nil || slices.Contains(p.labels, e.marks.loop) {
		return p, pair, false
	}
	if e.weak {
		p.labels = slices.DeleteFunc(p.labels, func(label lts.Label) bool { return label == lts.Tau })
	}
	if pair = e.Pair; p.swapped {
		pair = pair.Swap()
	}
	return p, pair, true
}

func (e *explainer) example() string {
	p, pair, ok := e.visiblePlay()
	if !ok {
		return ""
	}
	return " " + e.ending(p, pair)
}

func (e *explainer) ending(p play, pair Pair) string {
	w, last, after := e.words(), len(p.labels)-1, "silent steps"
	if last > 0 {
		after = w.sequence(p.labels[:last])
	}
	return fmt.Sprintf("For example, after %s, %s may be in a state where it can do %s while %s is in one where it cannot.",
		after, pair.Names[0], w.sequence(p.labels[last:]), pair.Names[1])
}

// playSentence explains a difference for which there is no formula.
func (e *explainer) playSentence() string {
	p, pair, ok := e.visiblePlay()
	switch {
	case !ok:
		return ""
	case p.linear:
		return e.words().lacksTrace(pair.Names, p.labels, e.weak)
	}
	return fmt.Sprintf("%s and %s cannot keep matching each other's steps. %s", capital(e.Names[0]), e.Names[1], e.ending(p, pair))
}

func rootSentence(names [2]string, hasSilentStep bool) string {
	lack := "has no silent step to match it"
	if hasSilentStep {
		lack = "cannot match it: each of its first silent steps changes its behaviour"
	}
	return fmt.Sprintf("%s and %s are weakly bisimilar, but %s can begin with a silent step that changes nothing, and %s %s. As part of a choice (+), that step would discard the alternatives.",
		capital(names[0]), names[1], names[0], names[1], lack)
}
