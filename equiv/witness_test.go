package equiv_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lockstep/equiv"
	"lockstep/internal/ltstest"
	"lockstep/lts"
)

// witnessText returns the text of a witness, or "" if the claim is false.
func witnessText(t fataler, left, right *lts.LTS, claim equiv.Claim) string {
	t.Helper()
	w, err := equiv.Prove(context.Background(), left, right, claim)
	if errors.As(err, new(*equiv.Rejection)) {
		return ""
	}
	var text strings.Builder
	if err == nil {
		err = w.Write(context.Background(), &text)
	}
	if err != nil {
		t.Fatalf("%+v: %v", claim, err)
	}
	return text.String()
}

func certify(text string, left, right *lts.LTS) error {
	w, err := equiv.ReadWitness(context.Background(), "witness", strings.NewReader(text))
	if err != nil {
		return err
	}
	return w.Check(context.Background(), left, right)
}

func TestWhatHoldsHasAWitness(t *testing.T) {
	ltstest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 10)
		for _, q := range allQuestions() {
			text := witnessText(t, p.left, p.right, equiv.Claim{Relation: q.Relation, Preorder: q.Preorder})
			if holds := compare(t, p.left, p.right, q).Answer == equiv.Holds; holds != (text != "") {
				t.Fatalf("%v: %+v holds: %v, but the witness is %q", p, q, holds, text)
			}
			if err := certify(text, p.left, p.right); text != "" && err != nil {
				t.Fatalf("%v: %v\n%s", p, err, text)
			}
		}
	})
}

// changeOneStep returns l with one transition's label or target drawn anew.
func changeOneStep(t *rapid.T, l *lts.LTS) *lts.LTS {
	changed := *l
	changed.Labels, changed.Targets = slices.Clone(l.Labels), slices.Clone(l.Targets)
	if n := len(l.Labels); n > 0 && rapid.Bool().Draw(t, "label") {
		changed.Labels[rapid.IntRange(0, n-1).Draw(t, "step")] = rapid.Uint32Range(0, uint32(len(l.Actions)-1)).Draw(t, "label")
	} else if n > 0 {
		changed.Targets[rapid.IntRange(0, n-1).Draw(t, "step")] = rapid.Uint32Range(0, uint32(l.NumStates()-1)).Draw(t, "target")
	}
	return &changed
}

// A true witness is the likeliest forgery: of another claim, for other systems, or with one number changed.
func TestNoWitnessProvesAFalseClaim(t *testing.T) {
	rejected := 0
	ltstest.Check(t, func(t *rapid.T) {
		p, questions := drawProblem(t, 5), allQuestions()
		changed := newProblem(t, changeOneStep(t, p.left), changeOneStep(t, p.right))
		var bodies [][]string
		for _, q := range questions {
			if text := witnessText(t, p.left, p.right, equiv.Claim{Relation: q.Relation, Preorder: q.Preorder}); text != "" {
				body := strings.SplitN(text, "\n", 3)[2]
				bodies = append(bodies, []string{body, changeOneNumber(t, body)})
			}
		}
		for _, target := range []problem{p, changed} {
			for _, q := range questions {
				if target.holds(q) {
					continue
				}
				header := "lockstep-witness 1\n" + map[bool]string{false: "equivalence ", true: "preorder "}[q.Preorder] + string(q.Relation) + "\n"
				for _, body := range slices.Concat(bodies...) {
					if err := certify(header+body, target.left, target.right); err == nil {
						t.Fatalf("%v: accepted\n%s%s", target, header, body)
					} else if errors.As(err, new(*equiv.Rejection)) {
						rejected++
					}
				}
			}
		}
	})
	if rejected < 1000 {
		t.Errorf("only %d forgeries got as far as the checker", rejected)
	}
}

func changeOneNumber(t *rapid.T, text string) string {
	at := rapid.IntRange(0, len(text)-1).Draw(t, "place")
	if digit := strings.IndexAny(text[at:], "0123456789"); digit >= 0 {
		return text[:at+digit] + strconv.Itoa(rapid.IntRange(0, 4).Draw(t, "digit")) + text[at+digit+1:]
	}
	return text
}

func TestWitnessOfLargeSystems(t *testing.T) {
	left := ltstest.Twins(1, 50_000, 2)
	right := left.From(50_000)
	for _, rel := range []equiv.Relation{equiv.Bisim, equiv.DPWeakBisim} {
		if err := certify(witnessText(t, left, right, equiv.Claim{Relation: rel}), left, right); err != nil {
			t.Errorf("%s: %v", rel, err)
		}
	}
}

func TestVersion1WitnessStillOpens(t *testing.T) {
	text, err := os.ReadFile("testdata/version1.witness")
	if err != nil {
		t.Fatal(err)
	}
	w, err := equiv.ReadWitness(context.Background(), "version1.witness", bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	if want := (equiv.Claim{Relation: equiv.WeakBisim, Hidden: []string{"log", `say "hi"`}, Untimed: true}); !reflect.DeepEqual(w.Claim(), want) {
		t.Errorf("got %+v", w.Claim())
	}
	left, right := ltstest.Parse("0 a 1, 1 b 3, 1 tau 2, 2 c 3, 0 a 2"), ltstest.Parse("0 a 1, 1 b 3, 1 tau 2, 2 c 3")
	if err := w.Check(context.Background(), left, right); err != nil {
		t.Error(err)
	}
	utf16 := "\xff\xfe" + strings.Join(strings.Split(string(text), ""), "\x00") + "\x00"
	if err := certify(utf16, left, right); err != nil {
		t.Errorf("saved as UTF-16: %v", err)
	}
}
