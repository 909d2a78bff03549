package equiv

import (
	"context"
	"slices"

	"lockstep/internal/distinguish"
	"lockstep/lts"
)

// bisimilar decides a bisimilarity. The refutation is nil if it holds.
func (j *joined) bisimilar(ctx context.Context, rel Relation, names [2]string) (refutation, error) {
	q, err := j.modulo(ctx, basis(rel))
	if err != nil {
		return nil, err
	}
	side := Left
	separate := func(ctx context.Context, p distinguish.Pair) (distinguish.Difference, error) {
		return distinguish.Bisimilarity(ctx, p, logicOf(rel))
	}
	if q.roots[0] == q.roots[1] {
		// Weakly bisimilar roots match each other's first steps with at least one
		// step, except perhaps a silent step that stays in their class.
		if rel != Congruence || j.startsInert(q, 0) == j.startsInert(q, 1) {
			return nil, nil
		}
		if separate = distinguish.Root; j.startsInert(q, 1) {
			side = Right
		}
	}
	return func(ctx context.Context) (finding, error) {
		g, err := j.graph(ctx, q)
		if err != nil {
			return finding{}, err
		}
		difference, err := separate(ctx, from(side, distinguish.Pair{Graph: g, States: q.roots, Names: names}))
		return finding{Difference: difference, side: side}, err
	}, nil
}

func (j *joined) startsInert(q *quotient, root int) bool {
	return slices.ContainsFunc(silentSuccessors(j.union, j.roots[root]), func(s lts.State) bool { return q.class(s) == q.roots[root] })
}

func logicOf(rel Relation) distinguish.Logic {
	switch rel {
	case Bisim:
		return distinguish.Strong
	case BranchingBisim, DPBranchingBisim:
		return distinguish.Branching
	}
	return distinguish.Weak
}

// from puts the side first.
func from(side Side, p distinguish.Pair) distinguish.Pair {
	if side == Right {
		return p.Swap()
	}
	return p
}
