package verify

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"lockstep/equiv"
	"lockstep/lts"
)

// Witness is like Compare, and if the relation holds it writes the proof to w.
// A proof is about the full state spaces, so those must be within the limits.
func (m *Model) Witness(ctx context.Context, req CompareRequest, w io.Writer) (*Comparison, error) {
	req.NoCompose = true
	result, err := m.Compare(ctx, req)
	if err != nil || result.Holds == nil || !*result.Holds {
		return result, err
	}
	q := question{result.Relation, req.Preorder, req.Untimed}
	left, right, err := m.witnessed(ctx, req.Pair, q)
	if err != nil {
		return nil, err
	}
	witness, err := equiv.Prove(ctx, left, right, claimOf(q, req.Tau))
	if err != nil {
		return nil, err
	}
	return result, witness.Write(ctx, w)
}

// claimOf records a question. Under a weak relation, time is just one more
// hidden action; Untimed stands for the strong relation that the claim's is the counterpart of.
func claimOf(q question, hidden []string) equiv.Claim {
	claim := equiv.Claim{Relation: q.decidedBy(), Preorder: q.preorder, Hidden: slices.Clone(hidden), Untimed: q.skipsOnlyTime()}
	if q.untimed && !claim.Untimed {
		claim.Hidden = append(claim.Hidden, tick)
	}
	slices.Sort(claim.Hidden)
	claim.Hidden = slices.Compact(claim.Hidden)
	return claim
}

// questionOf is the inverse of claimOf.
func questionOf(claim equiv.Claim) (q question, hidden []string) {
	q = question{relation: claim.Relation, preorder: claim.Preorder}
	if strong, found := strings.CutPrefix(string(claim.Relation), "weak-"); found && claim.Untimed {
		q.relation, q.untimed = equiv.Relation(strong), true
	}
	hidden = slices.Clone(claim.Hidden)
	if i := slices.Index(hidden, tick); i >= 0 && q.relation.Info().Weak {
		hidden, q.untimed = slices.Delete(hidden, i, i+1), true
	}
	return q, hidden
}

func (m *Model) witnessed(ctx context.Context, pair Pair, q question) (left, right *lts.LTS, err error) {
	l, r, err := m.pair(pair)
	if err != nil {
		return nil, nil, err
	}
	spaces, err := spacesOf(ctx, "", []process{l, r})
	if err == nil {
		err = firstLimit(spaces)
	}
	if err != nil {
		return nil, nil, err
	}
	left, right = q.views(spaces[0].LTS, spaces[1].LTS)
	return left, right, nil
}

// Certify checks a witness against the pair. The name only labels diagnostics.
// The witness says what is hidden and whether time counts; if the pair's
// options say so too, they must agree with it.
func (m *Model) Certify(ctx context.Context, pair Pair, name string, file io.Reader) (*Certificate, error) {
	left, right, err := m.pair(pair)
	if err != nil {
		return nil, err
	}
	if _, file, err = open(ctx, name, file); err != nil {
		return nil, err
	}
	witness, err := equiv.ReadWitness(ctx, name, file)
	if err != nil {
		return nil, err
	}
	q, hidden := questionOf(witness.Claim())
	claim := q.clause(left.name, right.name, true)
	if len(hidden) > 0 {
		claim += " (with " + strings.Join(hidden, ", ") + " hidden)"
	}
	result := &Certificate{Relation: q.relation, Preorder: q.preorder, Summary: "The witness does not prove that " + claim + "."}
	if len(pair.Tau) > 0 && !slices.Equal(claimOf(q, pair.Tau).Hidden, claimOf(q, hidden).Hidden) || pair.Untimed && !q.untimed {
		result.Summary = "The witness answers another question."
		result.Reason = "It claims that " + claim + ", which is not what the options ask."
		return result, nil
	}

	pair.Tau = hidden
	l, r, err := m.witnessed(ctx, pair, q)
	if err == nil {
		err = witness.Check(ctx, l, r)
	}
	var rejection *equiv.Rejection
	switch {
	case errors.As(err, &rejection):
		result.Reason = rejection.Reason
	case err != nil:
		return nil, err
	default:
		result.Valid, result.Summary = true, "The witness proves that "+claim+"."
	}
	return result, nil
}
