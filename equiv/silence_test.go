package equiv_test

import (
	"slices"
	"testing"

	"lockstep/equiv"
	"lockstep/internal/ltstest"
	"lockstep/lts"
)

// asPseuCo calls the silent label τ, and the action x what is given.
func asPseuCo(l *lts.LTS, x string) *lts.LTS {
	l.Actions = slices.Clone(l.Actions)
	l.Actions[lts.Tau] = "τ"
	if label, ok := l.LabelOf("x"); ok {
		l.Actions[label] = x
	}
	return l
}

func TestVisibleActionThatSoundsSilent(t *testing.T) {
	for _, action := range []string{"tau", "i"} {
		for _, info := range equiv.Relations() {
			left, right := asPseuCo(ltstest.Parse("0 x 1"), action), asPseuCo(ltstest.Parse("0 tau 1"), action)
			v, err := equiv.Compare(t.Context(), left, right, equiv.Question{Relation: info.Name, Explain: true})
			if err != nil || v.Answer != equiv.Fails || v.Formula == "" {
				t.Errorf("%s by %s: got %+v, %v", action, info.Name, v, err)
			}
		}
	}
}

func TestSilentStartOfPartialSystems(t *testing.T) {
	plain, late := ltstest.Parse("0 a 1, 1 a 2, 2 a 3"), ltstest.Parse("0 tau 1, 1 a 2, 2 a 3, 3 a 4")
	q := equiv.Question{Relation: equiv.Congruence, Explain: true}
	v, err := equiv.Compare(t.Context(), explore(plain, 2), explore(late, 2), q)
	if err != nil || v.Answer != equiv.Fails || v.Formula != "<tau>tt" || v.SatisfiedBy != equiv.Right {
		t.Errorf("got %+v, %v", v, err)
	}
	if v, err = equiv.Compare(t.Context(), explore(plain, 0), explore(late, 2), q); err != nil || v.Answer != equiv.Undecided {
		t.Errorf("with an unexplored root: got %+v, %v", v, err)
	}
}
