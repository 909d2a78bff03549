package equiv

import (
	"cmp"
	"context"
	"math"

	"lockstep/internal/antichain"
	"lockstep/internal/distinguish"
	"lockstep/internal/simulation"
	"lockstep/internal/steps"
)

// gameOf returns the game that decides the relation, if one does.
func gameOf(rel Relation) (kind simulation.Kind, ok bool) {
	kind, ok = map[Relation]simulation.Kind{
		Sim: simulation.Strong, ReadySim: simulation.Ready, WeakSim: simulation.Weak,
		Bisim: simulation.Bisim, WeakBisim: simulation.WeakBisim,
	}[rel]
	return kind, ok
}

// modelOf describes a trace or failure relation.
func modelOf(rel Relation) antichain.Model {
	return antichain.Model{Weak: rel.Info().Weak, Refusals: rel != Trace && rel != WeakTrace, Divergence: rel == FailuresDivergence}
}

// searcher looks for something that one side of a pair can do and the other cannot.
type searcher struct {
	pair      distinguish.Pair
	relation  Relation
	positions int // zero for the default
}

// searcher prepares the search on a quotient. It is nil if the roots are bisimilar, which settles the matter.
func (j *joined) searcher(ctx context.Context, rel Relation, names [2]string) (*searcher, error) {
	q, err := j.modulo(ctx, firstLayer(rel))
	if err != nil || q.roots[0] == q.roots[1] {
		return nil, err
	}
	g, err := j.graph(ctx, q)
	if err != nil {
		return nil, err
	}
	s := &searcher{pair: distinguish.Pair{Graph: g, States: q.roots, Names: names}, relation: rel}
	if j.unknown != steps.NoLabel {
		s.positions = partialPositions
	}
	return s, nil
}

// search decides a preorder in the goal's directions. The refutation is nil if it holds.
func (j *joined) search(ctx context.Context, rel Relation, g goal, names [2]string) (refutation, error) {
	s, err := j.searcher(ctx, rel, names)
	if s == nil {
		return nil, err
	}
	refute, sides := s.refuteByTrace, g.sides()
	if kind, ok := gameOf(rel); ok {
		if refute = s.refuteByGame; kind.Symmetric() {
			sides = sides[:1]
		}
	}
	// A direction that reaches a limit does not matter if the other one fails.
	var stopped error
	for i, side := range sides {
		why, err := refute(ctx, side, i+1 < len(sides) || stopped != nil)
		if why != nil {
			return why, nil
		}
		stopped = cmp.Or(stopped, err)
	}
	return nil, stopped
}

func (s *searcher) newGame() (*simulation.Game, simulation.Kind) {
	kind, _ := gameOf(s.relation)
	game := simulation.On(s.pair.Graph, kind)
	game.MaxPositions = s.positions
	return game, kind
}

// refuteByGame lets the side attack. If the other side has yet to be tried, it
// gives the evidence in case it wins sooner.
func (s *searcher) refuteByGame(ctx context.Context, side Side, otherUntried bool) (refutation, error) {
	game, kind := s.newGame()
	p := from(side, s.pair)
	if defends, err := game.Defends(ctx, p.States[0], p.States[1]); defends || err != nil {
		return nil, err
	}
	return func(ctx context.Context) (finding, error) {
		rounds, stopped := game.Shorten(ctx, p.States[0], p.States[1], math.MaxInt32, p.MaxWork())
		if stopped == nil && otherUntried {
			if rounds, stopped = game.Shorten(ctx, p.States[1], p.States[0], rounds-1, p.MaxWork()); rounds > 0 {
				side, p = side.other(), p.Swap()
			}
		}
		difference, err := distinguish.Game(ctx, p, game, kind)
		return finding{Difference: difference, side: side, notLeast: stopped}, err
	}, nil
}

func (s *searcher) traces(ctx context.Context, side Side, below int) (antichain.Result, error) {
	p := from(side, s.pair)
	opts := antichain.Options{Model: modelOf(s.relation), Below: below, MaxPositions: s.positions}
	return antichain.Search(ctx, p.Graph, p.States[0], p.States[1], opts)
}

// refuteByTrace is refuteByGame for traces and failures.
func (s *searcher) refuteByTrace(ctx context.Context, side Side, otherUntried bool) (refutation, error) {
	result, err := s.traces(ctx, side, 0)
	shortest := result.Counterexample
	if shortest == nil {
		return nil, err
	}
	return func(ctx context.Context) (finding, error) {
		var stopped error
		if otherUntried && len(shortest.Trace) > 0 {
			if result, stopped = s.traces(ctx, side.other(), len(shortest.Trace)); result.Counterexample != nil {
				side, shortest = side.other(), result.Counterexample
			}
		}
		difference, err := distinguish.Trace(from(side, s.pair), modelOf(s.relation), shortest)
		actions := s.pair.Graph.Actions
		return finding{Difference: difference, side: side, notLeast: stopped,
			trace: texts(actions, shortest.Trace), refusal: texts(actions, shortest.Refusal), diverges: shortest.Diverges}, err
	}, nil
}
