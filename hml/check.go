package hml

import (
	"context"
	"errors"
	"math"

	"lockstep/budget"
	"lockstep/lts"
)

// Verdict says whether a formula holds.
type Verdict uint8

// Unknown is only for a system with unexplored states. On such a system Holds
// and Fails are certain, whatever those states can do.
const (
	Unknown Verdict = iota
	Holds
	Fails
)

func verdictOf(holds bool) Verdict {
	if holds {
		return Holds
	}
	return Fails
}

// String returns "unknown", "holds" or "fails".
func (v Verdict) String() string {
	switch v {
	case Holds:
		return "holds"
	case Fails:
		return "fails"
	}
	return "unknown"
}

// Result is a verdict with its explanation.
type Result struct {
	Verdict Verdict
	// Path is a counterexample or a witness, where one run shows the verdict;
	// else it is nil. It is a shortest path to where an invariant fails or a
	// goal is reached, and a lasso where something never happens.
	Path *lts.Path
	// Sentence explains the verdict. It is empty if there is no more to say.
	Sentence string
}

// Check decides f in the initial state of l, and explains the verdict. Unless
// least and greatest fixed points depend on each other, it takes time linear in
// the size of l times that of f. A verdict whose explanation runs into a limit
// is returned without it.
func Check(ctx context.Context, l *lts.LTS, f *Formula) (Result, error) {
	p, err := compile(ctx, l, f)
	if err != nil {
		return Result{}, err
	}
	found, err := p.solve(ctx, p.recursive && len(p.outline.parts) <= largestExplained)
	if err != nil || found.verdict == Unknown {
		return Result{}, err
	}
	result, err := p.explain(ctx, found)
	if isLimit(err) || errors.Is(err, context.DeadlineExceeded) {
		return Result{Verdict: found.verdict}, nil
	}
	return result, err
}

func isLimit(err error) bool {
	_, is := errors.AsType[*budget.Error](err)
	return is
}

// Decide is [Check] without the explanation. It starts by looking only at the
// states that it needs, so it suits formulas as large as the system itself.
func Decide(ctx context.Context, l *lts.LTS, f *Formula) (Verdict, error) {
	p, err := compile(ctx, l, f)
	if err != nil {
		return Unknown, err
	}
	found, err := p.solve(ctx, false)
	return found.verdict, err
}

// largestExplained is the number of operators up to which a recursive formula
// is solved in all states, as a shortest path needs. No person writes more.
const largestExplained = 2000

// answer is what an engine found.
type answer struct {
	verdict Verdict
	// at is certain wherever it agrees with the verdict. It is Unknown for
	// positions that the engine had no need of.
	at func(position) Verdict
}

// solve chooses the engine. With everywhere, it is one that cuts nothing short.
func (p *program) solve(ctx context.Context, everywhere bool) (answer, error) {
	switch {
	case p.alternating && everywhere:
		if found, err := p.solveArena(ctx); !isLimit(err) {
			return found, err
		}
		fallthrough
	case p.alternating || p.checkMemory(p.globalBytes()) != nil:
		return p.solveLocally(ctx, math.MaxInt)
	case everywhere:
		return p.solveGlobally(ctx)
	}
	// A position costs the local engine far more, so it gets a small share of them.
	share := int64(len(p.nodes)) * int64(p.l.NumStates()+p.l.NumTransitions()) / 512
	found, err := p.solveLocally(ctx, int(min(share, p.limits.MaxMemory/512, math.MaxInt32/2))+len(p.nodes))
	if errors.Is(err, errTooWide) {
		return p.solveGlobally(ctx)
	}
	return found, err
}

// bounds gets a certain verdict from an engine. Without negation a formula is
// monotone, so it holds if it does with all that is unknown taken for false,
// and fails if it does with all that taken for true.
func (p *program) bounds(engine func(unknown bool) (func(position) Verdict, error)) (answer, error) {
	for _, unknown := range []bool{false, true} {
		at, err := engine(unknown)
		if err != nil {
			return answer{}, err
		}
		if verdict := at(p.start()); p.l.Unexplored == 0 || verdict == verdictOf(!unknown) {
			return answer{verdict, at}, nil
		}
	}
	return answer{}, nil
}
