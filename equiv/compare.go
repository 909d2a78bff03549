package equiv

import (
	"context"
	"errors"

	"lockstep/lts"
)

// Compare decides whether the initial states of left and right are related.
// Actions are matched by their text.
//
// If a system is only partly explored, the answer is Fails when the known parts
// differ for certain, and else Undecided. A limit that stops the decision itself
// is an error: a *budget.Error or the context's. One that stops only the search
// for evidence leaves the answer standing, with a Note.
func Compare(ctx context.Context, left, right *lts.LTS, q Question) (Verdict, error) {
	return Verdict{}, errors.New("not implemented")
}
