package verify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lockstep/equiv"
	"lockstep/internal/text"
	"lockstep/lts"
)

// ParseRelation returns the relation with a name or alias, which must have a
// preorder if that is asked for. The empty name is strong bisimilarity.
func ParseRelation(name string, preorder bool) (equiv.Relation, error) {
	relation, err := equiv.ParseRelation(cmp.Or(name, string(equiv.Bisim)))
	if err != nil {
		all := relationNames(func(equiv.Info) bool { return true })
		return "", badRequest("unknown relation %q: the relations are %s%s", text.Excerpt(name), strings.Join(all, ", "), text.DidYouMean(name, all))
	}
	if preorder && !relation.Info().Preorder {
		preorders := relationNames(func(info equiv.Info) bool { return info.Preorder })
		return "", badRequest("%s is an equivalence only: the preorders are %s", relation, strings.Join(preorders, ", "))
	}
	return relation, nil
}

// ParseBisimilarity is ParseRelation for the relations that a system can be minimized by.
func ParseBisimilarity(name string) (equiv.Relation, error) {
	relation, err := ParseRelation(name, false)
	if err == nil && relation.Info().Preorder {
		bisimilarities := relationNames(func(info equiv.Info) bool { return !info.Preorder })
		return "", badRequest("cannot minimize by %s, only by %s", relation, strings.Join(bisimilarities, ", "))
	}
	return relation, err
}

func relationNames(wanted func(equiv.Info) bool) []string {
	var names []string
	for _, info := range equiv.Relations() {
		if wanted(info) {
			names = append(names, string(info.Name))
		}
	}
	return names
}

// coarserThan lists the relations that one implies.
func coarserThan(relation equiv.Relation) []equiv.Relation {
	var coarser []equiv.Relation
	implied := relation.Info().Implies
	for _, info := range equiv.Relations() {
		if slices.Contains(implied, info.Name) {
			coarser, implied = append(coarser, info.Name), append(implied, info.Implies...)
		}
	}
	return coarser
}

// question is a relation as the user means it, with or without time.
type question struct {
	relation          equiv.Relation
	preorder, untimed bool
}

func newQuestion(name equiv.Relation, preorder, untimed bool) (question, error) {
	relation, err := ParseRelation(string(name), preorder)
	q := question{relation, preorder, untimed}
	if err == nil && q.decidedBy().Info().Name == "" {
		err = badRequest("%s has no untimed form; sim has one", relation)
	}
	return q, err
}

// skipsOnlyTime says that time is silent while tau stays visible.
func (q question) skipsOnlyTime() bool { return q.untimed && !q.relation.Info().Weak }

// decidedBy returns the relation that answers the question on what view returns.
func (q question) decidedBy() equiv.Relation {
	if q.skipsOnlyTime() {
		return "weak-" + q.relation
	}
	return q.relation
}

// view returns the system with the labels that the question takes for silent.
func (q question) view(l *lts.LTS) *lts.LTS {
	if q.skipsOnlyTime() {
		return l.Silence(tick)
	}
	return withoutTime(l, q.untimed)
}

func (q question) views(left, right *lts.LTS) (*lts.LTS, *lts.LTS) {
	left, right = alignSilent(left, right)
	return q.view(left), q.view(right)
}

// preservedBy returns an equivalence by which the sides may be reduced before time is made silent.
func (q question) preservedBy() equiv.Relation {
	if q.skipsOnlyTime() {
		return equiv.Bisim
	}
	return q.relation
}

// wording holds the everyday words for a relation. A relation without them is called by its title.
type wording struct {
	// adjective completes "P and Q are". A relation has this, or else behaviour.
	adjective string
	// behaviour completes "P and Q have the same".
	behaviour string
	// simulates is the verb of a simulation preorder.
	simulates string
	// meaning says what it is for the equivalence to hold.
	meaning string
}

func wordingOf(relation equiv.Relation) wording {
	switch relation {
	case equiv.Bisim:
		return wording{adjective: "strongly bisimilar", meaning: "each can match every step of the other, for ever"}
	case equiv.WeakBisim:
		return wording{adjective: "weakly bisimilar", meaning: "apart from silent steps, each can match every move of the other, for ever"}
	case equiv.BranchingBisim:
		return wording{adjective: "branching bisimilar"}
	case equiv.DPBranchingBisim:
		return wording{adjective: "branching bisimilar with divergence preserved"}
	case equiv.DPWeakBisim:
		return wording{adjective: "weakly bisimilar with divergence preserved"}
	case equiv.Congruence:
		return wording{adjective: "observation congruent"}
	case equiv.Sim:
		return wording{adjective: "simulation equivalent", simulates: "simulate", meaning: "each can simulate the other"}
	case equiv.WeakSim:
		return wording{adjective: "weakly simulation equivalent", simulates: "weakly simulate", meaning: "apart from silent steps, each can simulate the other"}
	case equiv.ReadySim:
		return wording{adjective: "ready simulation equivalent", simulates: "ready-simulate"}
	case equiv.Trace:
		return wording{behaviour: "traces", meaning: "they can do the same sequences of actions"}
	case equiv.WeakTrace:
		return wording{behaviour: "weak traces", meaning: "they can do the same sequences of visible actions"}
	case equiv.Failures:
		return wording{behaviour: "failures"}
	case equiv.WeakFailures:
		return wording{behaviour: "stable failures"}
	case equiv.FailuresDivergence:
		return wording{behaviour: "failures and divergences"}
	}
	return wording{adjective: "related by " + relation.Info().Title}
}

// clause says that the answer to the question is yes, or no.
func (q question) clause(left, right string, holds bool) string {
	w := wordingOf(q.relation)
	var clause string
	switch {
	case q.preorder && w.simulates != "":
		clause = fmt.Sprintf("%s %s %s %s", right, pick(holds, "can", "cannot"), w.simulates, left)
	case q.preorder && w.behaviour != "":
		clause = fmt.Sprintf("%s %s of %s are also %s of %s", pick(holds, "all", "not all"), w.behaviour, left, w.behaviour, right)
	case w.behaviour != "":
		clause = fmt.Sprintf("%s and %s %s the same %s", left, right, pick(holds, "have", "do not have"), w.behaviour)
	default:
		clause = fmt.Sprintf("%s and %s %s %s", left, right, pick(holds, "are", "are not"), w.adjective)
	}
	return clause + pick(q.untimed, " when time is ignored", "")
}

// agreement completes "they" for an equivalence that holds, and names it.
func (q question) agreement() string {
	w := wordingOf(q.relation)
	return fmt.Sprintf("%s (%s)", pick(w.behaviour != "", "have the same "+w.behaviour, "are "+w.adjective), q.relation)
}

// summary gives the answer in a sentence.
func (q question) summary(left, right string, holds *bool) string {
	if holds == nil {
		return openWhether(q.clause(left, right, true))
	}
	clause := q.clause(left, right, *holds)
	if meaning := wordingOf(q.relation).meaning; *holds && !q.preorder && meaning != "" {
		clause += ": " + meaning
	}
	return sentence(clause)
}

func openWhether(clause string) string { return "It is undecided whether " + clause + "." }

// sentence capitalises a clause and ends it.
func sentence(clause string) string { return withInitial(clause, strings.ToUpper) + "." }

// uncapitalised lets a sentence go on after other words.
func uncapitalised(sentence string) string { return withInitial(sentence, strings.ToLower) }

// withInitial changes the first letter of one of our own words, and never that of a user's name.
func withInitial(s string, change func(string) string) string {
	for _, start := range []string{"the left ", "the right ", "the process ", "the system ", "state ", "all ", "not all "} {
		if len(s) > len(start) && strings.EqualFold(s[:len(start)], start) && !strings.HasPrefix(s[len(start):], "and ") {
			return change(s[:1]) + s[1:]
		}
	}
	return s
}

func pick[T any](condition bool, ifTrue, ifFalse T) T {
	if condition {
		return ifTrue
	}
	return ifFalse
}

func plural(n int, noun string) string { return fmt.Sprintf("%d %s%s", n, noun, pick(n == 1, "", "s")) }
