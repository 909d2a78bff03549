package equiv

import (
	"context"

	"lockstep/internal/antichain"
	"lockstep/internal/distinguish"
	"lockstep/internal/simulation"
)

// traces searches from the goal's first side, and from the other too if it has both.
func (s *searcher) traces(ctx context.Context, g goal, detour int64) (antichain.Result, error) {
	p := from(g.sides()[0], s.pair)
	opts := antichain.Options{Model: modelOf(s.relation), Both: g == both, Guide: s.guide, MaxPositions: s.positions, Detour: detour}
	return antichain.Search(ctx, p.Graph, p.States[0], p.States[1], opts)
}

// probe is a search that gives up soon unless the guide leads to a counterexample.
func (s *searcher) probe(ctx context.Context, g goal) (antichain.Result, error) {
	return s.traces(ctx, g, 1+s.aidWork/3)
}

// inclusion is the decision of a trace or failure relation.
type inclusion struct {
	// Result is that of the search for the rest of the goal, if any is left.
	antichain.Result
	rest goal
	// simulated has the games that settled the other directions.
	simulated map[Side]*simulation.Game
	// stopped says why there is no answer, or why there may be a shorter counterexample.
	stopped error
}

// include searches briefly. If the sets of states are too many for that, it leaves
// out the directions in which a simulation is quickly found, and searches in full.
func (s *searcher) include(ctx context.Context, g goal) inclusion {
	in := inclusion{rest: g, simulated: map[Side]*simulation.Game{}}
	kind, ok := map[Relation]simulation.Kind{Trace: simulation.Strong, WeakTrace: simulation.Weak, Failures: simulation.Ready}[s.relation]
	if ok && s.guide != nil {
		if in.Result, in.stopped = s.probe(ctx, g); in.stopped == nil {
			return in
		}
		for _, direction := range []goal{g & included, g & includes} {
			if direction == 0 || in.Counterexample != nil {
				continue
			}
			side := direction.sides()[0]
			game, p := s.newGame(kind), from(side, s.pair)
			game.MaxWork = simulationAid * s.aidWork
			if defends, err := game.Defends(ctx, p.States[0], p.States[1]); defends && err == nil {
				game.MaxWork, in.simulated[side], in.rest = 0, game, in.rest&^direction
			}
		}
	}
	if in.rest == 0 {
		in.stopped = nil
	} else if full, stopped := s.traces(ctx, in.rest, 0); full.Counterexample != nil || in.Counterexample == nil {
		in.Result, in.stopped = full, stopped
	} else {
		in.stopped = stopped
	}
	return in
}

// simulationAid is enough times aidWork for a simulation with about one pair for each state.
const simulationAid = 3

func (s *searcher) refuteByTrace(ctx context.Context, g goal) (refutation, error) {
	in := s.include(ctx, g)
	c, actions := in.Counterexample, s.pair.Graph.Actions
	if c == nil {
		return nil, in.stopped
	}
	return func(context.Context) (finding, error) {
		found, err := s.explainTrace(in.rest.sides()[0], c, in.stopped)
		found.trace, found.refusal, found.diverges = texts(actions, c.Trace), texts(actions, c.Refusal), c.Diverges
		return found, err
	}, nil
}

// explainTrace explains what a search from the side has found.
func (s *searcher) explainTrace(side Side, c *antichain.Counterexample, notLeast error) (finding, error) {
	if c.Swapped {
		side = side.other()
	}
	difference, err := distinguish.Trace(from(side, s.pair), modelOf(s.relation), c)
	return finding{Difference: difference, side: side, notLeast: notLeast}, err
}
