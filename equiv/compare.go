package equiv

import (
	"cmp"
	"context"

	"lockstep/diag"
	"lockstep/lts"
)

// Compare decides whether the initial states of left and right are related.
// Actions are matched by their text.
//
// If a system is only partly explored, the answer is Undecided unless the known
// parts settle it. A limit that stops the decision itself is an error: a
// *budget.Error or the context's. One that stops only the search for evidence
// leaves the answer standing, with a Note.
func Compare(ctx context.Context, left, right *lts.LTS, q Question) (Verdict, error) {
	if err := q.validate(); err != nil {
		return Verdict{}, err
	}
	return newComparison(left, right, q.LeftName, q.RightName).verdict(ctx, q.Relation, q.goal(), q.Explain)
}

func (q Question) goal() goal {
	if q.Preorder {
		return included
	}
	return both
}

func (q Question) validate() error {
	switch info := q.Relation.Info(); {
	case info.Name == "":
		return diag.Errorf("", diag.Pos{}, "unknown relation %q", q.Relation)
	case q.Preorder && !info.Preorder:
		return diag.Errorf("", diag.Pos{}, "%s is an equivalence and has no preorder: try one of %s, %s or %s", q.Relation, Sim, WeakSim, WeakTrace)
	}
	return nil
}

// goal lists the sides whose behaviour the other side must allow.
type goal uint8

const (
	included goal = 1 << iota // left ≤ right
	includes                  // right ≤ left
	both     = included | includes
)

func (g goal) sides() []Side {
	switch g {
	case included:
		return []Side{Left}
	case includes:
		return []Side{Right}
	}
	return []Side{Left, Right}
}

// comparison is two systems, and the work that questions about them can share.
type comparison struct {
	systems [2]*lts.LTS
	names   [2]string
	whole   *joined
	// prefixes grow, and stand in for whole if a system is only partly explored.
	prefixes []*prefix
}

func newComparison(left, right *lts.LTS, leftName, rightName string) *comparison {
	if leftName == rightName {
		leftName, rightName = "", ""
	}
	names := [2]string{cmp.Or(leftName, "the left system"), cmp.Or(rightName, "the right system")}
	return &comparison{systems: [2]*lts.LTS{left, right}, names: names}
}

func (c *comparison) partial() bool { return c.systems[0].Unexplored+c.systems[1].Unexplored > 0 }

// verdict is the only way to an answer. Evidence comes afterwards, from what the decision left behind.
func (c *comparison) verdict(ctx context.Context, rel Relation, g goal, explain bool) (Verdict, error) {
	v := Verdict{Relation: rel, Preorder: g != both}
	decide := c.decideWhole
	if c.partial() {
		decide = c.decidePartial
	}
	why, err := decide(ctx, &v, g)
	if err == nil && why != nil && explain {
		err = c.explain(ctx, why, &v)
	}
	if err != nil {
		return Verdict{Relation: rel, Preorder: g != both}, err
	}
	return v, nil
}

func (c *comparison) decideWhole(ctx context.Context, v *Verdict, g goal) (why refutation, err error) {
	if c.whole == nil {
		if c.whole, err = join(ctx, c.systems[0], c.systems[1]); err != nil {
			return nil, err
		}
	}
	if v.Relation.Info().Preorder {
		why, err = c.whole.search(ctx, v.Relation, g, c.names)
	} else {
		why, err = c.whole.bisimilar(ctx, v.Relation, c.names)
	}
	v.Answer = answerOf(why == nil)
	return why, err
}
