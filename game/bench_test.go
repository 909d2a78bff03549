package game

import (
	"bytes"
	"slices"
	"testing"

	"lockstep/equiv"
	"lockstep/internal/families"
	"lockstep/lts"
)

func member(family string, size int) *lts.LTS {
	source, _ := families.Aut(family, size)
	l, _, err := lts.ReadAut(ctx, family, bytes.NewReader(source), lts.AutOptions{})
	return must(l, err)
}

// spoilt changes the action of one transition.
func spoilt(l *lts.LTS, transition int) *lts.LTS {
	changed := *l
	changed.Actions = append(slices.Clip(l.Actions), "fault")
	changed.Labels = slices.Clone(l.Labels)
	changed.Labels[transition] = lts.Label(len(l.Actions))
	return &changed
}

// BenchmarkStart takes a game on two systems of 100,000 states up to the computer's
// first move. Beside it stands the comparison, with its explanation.
func BenchmarkStart(b *testing.B) {
	l := member("shuffled", 100_000)
	for _, relation := range []equiv.Relation{equiv.Bisim, equiv.BranchingBisim} {
		for i, right := range []*lts.LTS{l, spoilt(l, l.NumTransitions()/2)} {
			name := string(relation) + []string{"/alike", "/unlike"}[i]
			b.Run(name+"/game", func(b *testing.B) {
				for b.Loop() {
					computer(must(setUp{left: l, right: right, relation: relation}.arena().Start(ctx)))
				}
			})
			b.Run(name+"/compare", func(b *testing.B) {
				for b.Loop() {
					must(equiv.Compare(ctx, l, right, equiv.Question{Relation: relation, Explain: true}))
				}
			})
		}
	}
}

// BenchmarkMove is the computer's move, and the state after it, in games that share a small arena.
func BenchmarkMove(b *testing.B) {
	l := member("shuffled", 60)
	for i, right := range []*lts.LTS{l, spoilt(l, l.NumTransitions()/2)} {
		b.Run([]string{"alike", "unlike"}[i], func(b *testing.B) {
			first := must(setUp{left: l, right: right, relation: equiv.WeakBisim}.arena().Start(ctx))
			p := first
			for b.Loop() {
				if p = computer(p); p.State().Turn == "" {
					p = first
				}
			}
		})
	}
}
