package equiv_test

import (
	"regexp"
	"slices"
	"strings"

	"lockstep/equiv"
	"lockstep/internal/naive"
	"lockstep/lts"
)

// Most of a sentence reads out the confirmed formula. These are the statements that go beyond it.
var (
	quotedAction = regexp.MustCompile(`"([^"]*)"`)
	onlyRemark   = regexp.MustCompile(`^The (\w+) system can (.*) a state where it cannot do [^:]*: (it can only do [^.]*|its next visible action can only be [^.]*|it can do no[^.]*)\.`)
	playRemark   = regexp.MustCompile(`For example, after (.*), the (\w+) system may be in a state where it can do (".*") while`)
	traceRemark  = regexp.MustCompile(`^The (\w+) system can do ([^.]*), but the \w+ system cannot`)
)

// checkRemarks holds those statements to the systems.
func checkRemarks(t fataler, p problem, v equiv.Verdict) {
	t.Helper()
	if strings.Contains(v.Explanation, "…") {
		return
	}
	l, m := p.union, naive.Model{Weak: v.Relation.Info().Weak}
	labels := func(text string) (found []lts.Label) {
		for _, action := range quotedAction.FindAllStringSubmatch(text, -1) {
			label, _ := l.LabelOf(action[1])
			found = append(found, label)
		}
		return found
	}
	after := func(side, trace string) (own, other []lts.State) {
		i := slices.Index([]string{"left", "right"}, side)
		return m.After(l, p.roots[i], labels(trace)), m.After(l, p.roots[1-i], labels(trace))
	}
	can := func(s lts.State, action []lts.Label) bool { return len(m.After(l, s, action)) > 0 }
	valid := true
	if said := onlyRemark.FindStringSubmatch(v.Explanation); said != nil {
		own, _ := after(said[1], said[2])
		valid = slices.ContainsFunc(own, func(s lts.State) bool {
			for label := range lts.Label(len(l.Actions)) {
				if (!m.Weak || label != lts.Tau) && can(s, []lts.Label{label}) != slices.Contains(labels(said[3]), label) {
					return false
				}
			}
			return true
		})
	} else if said := playRemark.FindStringSubmatch(v.Explanation); said != nil {
		own, other := after(said[2], said[1])
		valid = slices.ContainsFunc(own, func(s lts.State) bool { return can(s, labels(said[3])) }) &&
			slices.ContainsFunc(other, func(s lts.State) bool { return !can(s, labels(said[3])) })
	} else if said := traceRemark.FindStringSubmatch(v.Explanation); said != nil {
		own, other := after(said[1], said[2])
		valid = len(own) > 0 && len(other) == 0
	}
	if !valid {
		t.Fatalf("%v: by %s it is untrue that: %s", p, v.Relation, v.Explanation)
	}
}
