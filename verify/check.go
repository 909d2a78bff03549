package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"lockstep/diag"
	"lockstep/equiv"
	"lockstep/hml"
	"lockstep/internal/text"
	"lockstep/lts"
)

// Check checks assertions in turn, and passes each result to each, unless that
// is nil. One that is bad or undecided does not stop the others: Check fails
// only if the context is cancelled.
func (m *Model) Check(ctx context.Context, req CheckRequest, each func(Result)) (*Report, error) {
	report := &Report{Results: []Result{}}
	seen := map[diag.Diagnostic]bool{}
	for _, c := range m.claims(req.Assertions) {
		if len(req.Only) > 0 && !slices.Contains(req.Only, c.Index) {
			continue
		}
		result := c.check(ctx, req)
		if errors.Is(ctx.Err(), context.Canceled) {
			return nil, ctx.Err()
		}
		if fresh := unseen(result.Diagnostics, seen); result.Status != Invalid {
			result.Diagnostics = fresh
		}
		report.Results = append(report.Results, result)
		if each != nil {
			each(result)
		}
	}
	if len(req.Assertions)+len(req.Only) == 0 {
		_, problems := m.definitions()
		report.Diagnostics = unseen(problems, seen)
		if m.isBlank() {
			report.Diagnostics = diag.List{diag.Errorf(m.name, diag.Pos{}, "the file is empty")}
		}
	}
	return report, nil
}

// isBlank keeps an empty file from passing for lack of assertions.
func (m *Model) isBlank() bool {
	return m.program != nil && len(m.program.ProcessNames()) == 0 && strings.TrimFunc(decodeQuietly(m.source), text.IsSpace) == ""
}

func (c claim) check(ctx context.Context, req CheckRequest) Result {
	if req.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, req.Timeout)
		defer cancel()
	}
	start := time.Now()
	c.left.opts, c.right.opts = req.Options, req.Options
	result := Result{Assertion: c.Assertion, Diagnostics: slices.Clone(c.problems)}
	err := c.problems.Err()
	if err == nil {
		if err = c.evaluate(ctx, &result); err != nil {
			problems := diagnosticsOf(err)
			result.Diagnostics = append(result.Diagnostics, pick(problems != nil, problems, diagnosticsOf(badRequest("%v", err)))...)
		}
	}
	switch {
	case err != nil:
		result.Holds, result.Status = nil, Invalid
		result.Evidence = Evidence{Summary: "This cannot be checked: " + diagnosticsOf(result.Diagnostics.Err())[0].Message}
	case result.Holds == nil:
		result.Status = Undecided
	default:
		result.Holds = new(*result.Holds != c.Negated)
		result.Status = pick(*result.Holds, Passed, Failed)
		if c.Negated {
			result.Summary = pick(*result.Holds, "As asserted, ", "Contrary to the assertion, ") + uncapitalised(result.Summary)
		}
	}
	result.Seconds = time.Since(start).Seconds()
	return result
}

// evaluate fills in the answer to the claim without its "not".
func (c claim) evaluate(ctx context.Context, result *Result) error {
	switch c.Kind {
	case Satisfaction:
		return checkProperty(ctx, c.left, satisfies(c), result)
	case DeadlockFree, LivelockFree:
		return checkProperty(ctx, c.left, lockFree(c.left, c.Kind == DeadlockFree), result)
	}
	q, err := newQuestion(c.Relation, c.Kind == Preorder, c.Untimed || c.left.opts.Untimed)
	if err != nil {
		return err
	}
	c.left.name, c.right.name = namesOf(c.left, c.right)
	result.LeftName, result.RightName = c.left.name, c.right.name
	comparison, err := compare(ctx, q, c.left, c.right)
	if err == nil {
		result.Holds, result.Evidence, result.Untimed = comparison.Holds, comparison.Evidence, q.untimed
		result.Diagnostics = append(result.Diagnostics, comparison.Diagnostics...)
	}
	return err
}

// property is a claim about one process.
type property struct {
	// preservedBy is an equivalence under which it keeps its truth, if one is worth reducing by.
	preservedBy equiv.Relation
	// yes and no follow the name of the process in a sentence.
	yes, no string
	test    func(context.Context, *lts.LTS) (finding, error)
}

// finding is what one state space shows of a property.
type finding struct {
	// holds is nil if the unexplored states could change it.
	holds       *bool
	explanation string
	path        *Path
	warnings    diag.List
}

func checkProperty(ctx context.Context, p process, prop property, result *Result) error {
	var found finding
	spaces, err := decide(ctx, prop.preservedBy, []process{p}, func(ctx context.Context, spaces []*space) (bool, error) {
		latest, err := prop.test(ctx, spaces[0].LTS)
		if err == nil {
			found = latest
		}
		return latest.holds != nil, err
	})
	limit, limited := LimitOf(err)
	if err != nil && !limited {
		return err
	}
	name := p.called("the process")
	if found.holds == nil {
		result.Summary, result.Limit = openWhether(name+" "+prop.yes), limit
		if spaces != nil {
			result.Explanation = fmt.Sprintf("The first %s do not settle it.", plural(spaces[0].NumStates()-spaces[0].Unexplored, "state"))
		}
		return nil
	}
	if spaces[0].reduced {
		found = inOwnStates(ctx, p, spaces[0], prop, found)
	}
	result.Holds, result.Explanation, result.Path = found.holds, found.explanation, found.path
	result.Summary = sentence(name + " " + pick(*found.holds, prop.yes, prop.no))
	result.Diagnostics = slices.Concat(result.Diagnostics, found.warnings, hidingWarnings(spaces...))
	return nil
}

// inOwnStates restates what was found in a reduced system, whose states and silent steps mean nothing to the user.
func inOwnStates(ctx context.Context, p process, reduced *space, prop property, found finding) finding {
	if found.path == nil {
		return finding{holds: found.holds, warnings: found.warnings}
	}
	if own := p.ownStates(ctx, reduced); own != nil {
		if again, err := prop.test(ctx, own.LTS); err == nil && again.holds != nil {
			return again
		}
	}
	var visible []string
	for _, step := range found.path.Steps {
		if !step.Silent {
			visible = append(visible, step.Action)
		}
	}
	explanation := "There are too many states to list a run that shows it."
	if len(visible) > 0 {
		explanation += " Its first visible actions are " + strings.Join(visible, ", ") + "."
	}
	return finding{holds: found.holds, warnings: found.warnings, explanation: explanation}
}

func satisfies(c claim) property {
	formula := strings.Join(strings.Fields(c.Property), " ")
	formula = pick(len(formula) <= maxNameLength, formula, "the formula")
	return property{
		preservedBy: pick(isWeak(c.formula), equiv.WeakBisim, ""),
		yes:         "satisfies " + formula,
		no:          "does not satisfy " + formula,
		test: func(ctx context.Context, l *lts.LTS) (finding, error) {
			l = withoutTime(l, c.left.opts.Untimed)
			result, err := hml.Check(ctx, l, c.formula)
			if err != nil || result.Verdict == hml.Unknown {
				return finding{}, err
			}
			found := finding{holds: new(result.Verdict == hml.Holds), explanation: result.Sentence, warnings: c.formula.Warnings(l)}
			if result.Path != nil {
				found.path = new(pathIn(l, *result.Path))
			}
			return found, nil
		},
	}
}

// isWeak reports whether all modalities are weak, so that weak bisimilarity preserves the formula.
func isWeak(formula *hml.Formula) bool {
	seen := map[*hml.Formula]bool{formula: true}
	for todo := []*hml.Formula{formula}; len(todo) > 0; {
		f := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if (f.Op() == hml.OpBox || f.Op() == hml.OpDiamond) && !f.Modality().Weak {
			return false
		}
		for _, part := range f.Parts() {
			if !seen[part] {
				seen[part] = true
				todo = append(todo, part)
			}
		}
	}
	return true
}

func lockFree(p process, deadlock bool) property {
	find := pick(deadlock, (*lts.LTS).Deadlocks, (*lts.LTS).Livelocks)
	return property{
		// Only strong bisimilarity is sure to keep the loops by which a timed state idles.
		preservedBy: pick(p.timed(), "", equiv.DPBranchingBisim),
		yes:         pick(deadlock, "is free of deadlock", "is free of livelock"),
		no:          pick(deadlock, "can reach a deadlock", "can reach a livelock"),
		test: func(ctx context.Context, l *lts.LTS) (finding, error) {
			l = p.forLocks(l)
			locks, err := find(l, ctx, 1)
			switch {
			case err != nil || locks.Count == 0 && l.Unexplored > 0 && l.Reachable().Unexplored > 0:
				return finding{}, err
			case locks.Count == 0:
				return finding{holds: new(true)}, nil
			}
			path := locks.Paths[0]
			when := pick(len(path.Steps) == 0, "From the start", "After "+plural(len(path.Steps), "step"))
			what := pick(deadlock, " it can do nothing"+pick(p.timed(), " but let time pass.", "."), " it can go on with silent steps for ever.")
			return finding{holds: new(false), explanation: when + what, path: new(pathIn(l, path))}, nil
		},
	}
}
