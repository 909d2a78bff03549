package equiv

import (
	"context"
	"errors"
	"io"

	"lockstep/internal/witness"
	"lockstep/lts"
)

// Claim is what a witness proves.
type Claim struct {
	Relation Relation
	Preorder bool
	// Hidden and Untimed record what was done to the inputs before they were
	// compared, so that whoever checks the witness can do the same.
	Hidden  []string
	Untimed bool
}

// Witness is a relation between the states of two systems that proves a Claim.
type Witness struct{ file *witness.File }

// Rejection is the error that says why a witness does not prove its claim.
type Rejection struct{ Reason string }

func (r *Rejection) Error() string { return r.Reason }

// Prove returns a witness of the claim. It is an error if the claim is false.
func Prove(ctx context.Context, left, right *lts.LTS, claim Claim) (*Witness, error) {
	return nil, errors.New("not implemented")
}

// ReadWitness reads what Write wrote. A malformed text gives a diag.Diagnostic.
func ReadWitness(ctx context.Context, name string, r io.Reader) (*Witness, error) {
	return nil, errors.New("not implemented")
}

// Claim returns what the witness claims.
func (w *Witness) Claim() Claim { return Claim{} }

// Write writes the witness as text.
func (w *Witness) Write(ctx context.Context, out io.Writer) error {
	return errors.New("not implemented")
}

// Check returns nil if the witness proves its claim about the two systems, and
// a *Rejection if it does not. The check follows the relation's definition and
// shares no code with Compare.
func (w *Witness) Check(ctx context.Context, left, right *lts.LTS) error {
	return errors.New("not implemented")
}
