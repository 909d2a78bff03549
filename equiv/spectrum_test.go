package equiv_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lockstep/budget"
	"lockstep/equiv"
	"lockstep/internal/ltstest"
)

func TestSpectrumAgreesWithCompare(t *testing.T) {
	ltstest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 8)
		profile, err := equiv.Spectrum(context.Background(), p.left, p.right, equiv.SpectrumOptions{Explain: true})
		if err != nil {
			t.Fatal(err)
		}
		var finest, coarsest, explained []equiv.Relation
		for _, info := range equiv.Relations() {
			rel := info.Name
			answer := compare(t, p.left, p.right, equiv.Question{Relation: rel}).Answer
			if q := (equiv.Question{Relation: rel, Preorder: true}); answer != profile.Equivalent[rel] || info.Preorder &&
				(profile.Included[rel] != compare(t, p.left, p.right, q).Answer || profile.Includes[rel] != compare(t, p.right, p.left, q).Answer) {
				t.Fatalf("%v: wrong about %s: %+v", p, rel, profile)
			}
			if answer == equiv.Fails && !slices.ContainsFunc(info.Implies, func(r equiv.Relation) bool { return profile.Equivalent[r] == equiv.Fails }) {
				coarsest = append(coarsest, rel)
			}
			if answer == equiv.Holds && !slices.ContainsFunc(equiv.Relations(), func(finer equiv.Info) bool {
				return slices.Contains(finer.Implies, rel) && profile.Equivalent[finer.Name] == equiv.Holds
			}) {
				finest = append(finest, rel)
			}
		}
		for _, v := range profile.Coarsest {
			checkEvidence(t, p, v)
			explained = append(explained, v.Relation)
		}
		if !slices.Equal(profile.Finest, finest) || !slices.Equal(explained, coarsest) {
			t.Fatalf("%v: finest %v and coarsest %v, want %v and %v", p, profile.Finest, explained, finest, coarsest)
		}
	})
}

func TestALimitSpoilsOnlyItsOwnRelation(t *testing.T) {
	ctx := budget.With(context.Background(), budget.Limits{MaxStates: 5000})
	profile, err := equiv.Spectrum(ctx, ltstest.Parse("0 a 0, 0 b 0"), guesser(40), equiv.SpectrumOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if profile.Included[equiv.Failures] != equiv.Undecided || !strings.Contains(profile.Notes[equiv.Failures], budget.FlagMaxStates) {
		t.Errorf("failures: %v, %q", profile.Included[equiv.Failures], profile.Notes[equiv.Failures])
	}
	if profile.Included[equiv.Sim] != equiv.Fails || profile.Equivalent[equiv.Failures] != equiv.Fails {
		t.Errorf("%+v", profile)
	}
}
