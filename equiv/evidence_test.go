package equiv_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lockstep/equiv"
	"lockstep/hml"
	"lockstep/internal/ltstest"
	"lockstep/internal/naive"
	"lockstep/lts"
)

func parseFormula(t fataler, v equiv.Verdict) *hml.Formula {
	t.Helper()
	f, err := hml.Parse(strings.Join(v.Definitions, "\n") + "\n" + v.Formula)
	if err != nil {
		t.Fatalf("%+v: %v", v, err)
	}
	return f
}

func satisfies(t fataler, l *lts.LTS, f *hml.Formula) bool {
	verdict, err := hml.Decide(context.Background(), l, f)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return verdict == hml.Holds
}

func (p problem) separatedBy(t fataler, f *hml.Formula, side equiv.Side) bool {
	return satisfies(t, p.left, f) == (side == equiv.Left) && satisfies(t, p.right, f) == (side == equiv.Right)
}

func isTraceRelation(rel equiv.Relation) bool {
	return strings.Contains(string(rel), "trace") || strings.Contains(string(rel), "failures")
}

// checkEvidence holds a failed verdict's evidence to the two complete systems.
func checkEvidence(t fataler, p problem, v equiv.Verdict) {
	t.Helper()
	if v.Formula == "" || v.Explanation == "" || v.Note != "" || v.Preorder && v.SatisfiedBy != equiv.Left {
		t.Fatalf("%v: incomplete evidence %+v", p, v)
	}
	f := parseFormula(t, v)
	if !p.separatedBy(t, f, v.SatisfiedBy) {
		t.Fatalf("%v: the formula does not separate: %+v", p, v)
	}
	if allowed := operatorsOf[v.Relation]; allowed != nil && !allowed(f) {
		t.Fatalf("%v: the formula is of another logic: %+v", p, v)
	}
	if isTraceRelation(v.Relation) {
		checkTrace(t, p, v)
	}
	checkRemarks(t, p, v)
}

// operatorsOf says, for the logics that can be told by their looks, whether a formula is in them.
var operatorsOf = map[equiv.Relation]func(*hml.Formula) bool{
	equiv.Bisim:     grammar(false, func(*hml.Formula) bool { return true }),
	equiv.WeakBisim: grammar(true, func(*hml.Formula) bool { return true }),
	equiv.Sim:       grammar(false, nil),
	equiv.WeakSim:   grammar(true, nil),
	equiv.Trace:     grammar(false, nil),
	equiv.WeakTrace: grammar(true, nil),
	equiv.ReadySim: grammar(false, func(f *hml.Formula) bool {
		return f.Op() == hml.OpFalse || f.Op() == hml.OpBox && f.Parts()[0].Op() == hml.OpFalse
	}),
}

// grammar allows tt, and, diamonds of one strength, names that do not recur, and the negative operators that pass the test.
func grammar(weak bool, negative func(*hml.Formula) bool) func(*hml.Formula) bool {
	var allowed func(f *hml.Formula, depth int) bool
	allowed = func(f *hml.Formula, depth int) bool {
		op := f.Op()
		switch {
		case depth > 200 || op == hml.OpNot || op == hml.OpMin:
			return false
		case (op == hml.OpDiamond || op == hml.OpBox) && f.Modality().Weak != weak:
			return false
		case (op == hml.OpBox || op == hml.OpOr || op == hml.OpFalse) && (negative == nil || !negative(f)):
			return false
		}
		return !slices.ContainsFunc(f.Parts(), func(part *hml.Formula) bool { return !allowed(part, depth+1) })
	}
	return func(f *hml.Formula) bool { return allowed(f, 0) }
}

func checkTrace(t fataler, p problem, v equiv.Verdict) {
	t.Helper()
	l, m := p.union, naive.Model{Weak: v.Relation.Info().Weak}
	labels := func(actions []string) (found []lts.Label) {
		for _, action := range actions {
			label, _ := l.LabelOf(action)
			found = append(found, label)
		}
		return found
	}
	has, lacks := m.After(l, p.roots[0], labels(v.Trace)), m.After(l, p.roots[1], labels(v.Trace))
	if v.SatisfiedBy == equiv.Right {
		has, lacks = lacks, has
	}
	valid := len(has) > 0 && len(lacks) == 0
	if v.Diverges {
		valid = naive.Diverges(l, has) && !naive.Diverges(l, lacks)
	} else if refusal := labels(v.Refusal); v.Refusal != nil {
		valid = m.Refuses(l, has, refusal) && !m.Refuses(l, lacks, refusal)
		for i := range refusal {
			valid = valid && m.Refuses(l, lacks, slices.Delete(slices.Clone(refusal), i, i+1))
		}
	}
	if !valid || v.Trace == nil {
		t.Fatalf("%v: wrong counterexample %+v", p, v)
	}
}

func modalDepth(f *hml.Formula) (depth int) {
	for _, part := range f.Parts() {
		depth = max(depth, modalDepth(part))
	}
	if f.Op() == hml.OpDiamond || f.Op() == hml.OpBox {
		depth++
	}
	return depth
}

// checkLeast holds the evidence to the least depth or length, and to having no part to spare.
func checkLeast(t fataler, p problem, q equiv.Question, v equiv.Verdict) {
	t.Helper()
	got := len(v.Trace)
	if !isTraceRelation(q.Relation) {
		if p.condition(q.Relation) == nil {
			return
		}
		f := parseFormula(t, v)
		got = modalDepth(f)
		for _, smaller := range withoutOnePart(f) {
			if p.separatedBy(t, smaller, v.SatisfiedBy) {
				t.Fatalf("%v: %s would do instead of %+v", p, smaller, v)
			}
		}
	}
	if want := p.distance(q); got != want {
		t.Fatalf("%v: evidence of size %d, want %d: %+v", p, got, want, v)
	}
}

func withoutOnePart(f *hml.Formula) (smaller []*hml.Formula) {
	rebuild := map[hml.Op]func(...*hml.Formula) *hml.Formula{
		hml.OpAnd: hml.And, hml.OpOr: hml.Or, hml.OpMax: hml.And,
		hml.OpDiamond: func(body ...*hml.Formula) *hml.Formula { return hml.Diamond(f.Modality(), body[0]) },
		hml.OpBox:     func(body ...*hml.Formula) *hml.Formula { return hml.Box(f.Modality(), body[0]) },
	}[f.Op()]
	for i, part := range f.Parts() {
		if f.Op() == hml.OpAnd || f.Op() == hml.OpOr {
			smaller = append(smaller, rebuild(slices.Delete(slices.Clone(f.Parts()), i, i+1)...))
		}
		for _, changed := range withoutOnePart(part) {
			smaller = append(smaller, rebuild(slices.Replace(slices.Clone(f.Parts()), i, i+1, changed)...))
		}
	}
	return smaller
}

// A formula belongs to a relation's logic if the relation preserves it.
func TestFormulasArePreservedByTheirRelation(t *testing.T) {
	ltstest.Check(t, func(t *rapid.T) {
		p, other := drawProblem(t, 6), drawProblem(t, 4)
		for _, q := range allQuestions() {
			v := compare(t, p.left, p.right, q)
			if v.Answer != equiv.Fails {
				continue
			}
			f := parseFormula(t, v)
			for _, pair := range [][2]*lts.LTS{{other.left, other.right}, {p.left, other.left}, {p.right, other.right}, {other.left, p.left}, {other.right, p.right}} {
				if satisfies(t, pair[0], f) && !satisfies(t, pair[1], f) && compare(t, pair[0], pair[1], q).Answer == equiv.Holds {
					t.Fatalf("%+v separates the related %s and %s", v, ltstest.String(pair[0]), ltstest.String(pair[1]))
				}
			}
		}
	})
}

func TestEvidenceWhenTimeIsSilent(t *testing.T) {
	ltstest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 6)
		timed := func(l *lts.LTS) *lts.LTS {
			return ltstest.Parse(strings.ReplaceAll(ltstest.String(l), " a ", " 1 ")).Silence("1")
		}
		p = newProblem(t, timed(p.left), timed(p.right))
		for _, q := range allQuestions() {
			if v := compare(t, p.left, p.right, q); v.Answer == equiv.Fails {
				checkEvidence(t, p, v)
			}
		}
	})
}

func TestAVerdictOutlivesAFormulaThatIsTooLarge(t *testing.T) {
	short, long := autFamily(t, "chain", 50_001), autFamily(t, "chain", 50_002)
	for _, rel := range []equiv.Relation{equiv.WeakBisim, equiv.WeakSim, equiv.WeakTrace} {
		v := compare(t, short, long, equiv.Question{Relation: rel, Explain: true, LeftName: "Short", RightName: "Long"})
		const want = `Long can do a sequence of 50002 actions ("a", "a", "a", "a", …, "a", "a", "a", "a"), but Short cannot (silent steps are not counted).`
		if v.Answer != equiv.Fails || v.Explanation != want || v.Formula != "" || !strings.Contains(v.Note, "50000 modalities") {
			t.Errorf("%s: %v, %q, %q", rel, v.Answer, v.Explanation, v.Note)
		}
	}
}
