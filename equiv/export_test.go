package equiv

import (
	"context"

	"lockstep/lts"
)

// CompareAided is Compare with only so much work for each shortcut. If the relation holds it also gives the witness.
func CompareAided(left, right *lts.LTS, q Question, work int64, noProbes bool) (v Verdict, w *Witness, err error) {
	ctx, c := context.Background(), newComparison(left, right, "", "")
	if c.whole, err = join(ctx, left, right); err != nil {
		return v, nil, err
	}
	c.whole.aids = aids{work, noProbes}
	if v, err = c.verdict(ctx, q.Relation, q.goal(), true); v.Answer == Holds {
		w, err = c.whole.prove(ctx, Claim{Relation: q.Relation, Preorder: q.Preorder}, left.NumStates())
	}
	return v, w, err
}
