package game

import (
	"context"
	"slices"

	"lockstep/hml"
)

// claimsSolution answers from the model checker's strategies.
type claimsSolution struct {
	*claims
	solved *hml.Game
	// stride is the most moves of the checker's game that one of ours stands for.
	stride int
}

func newClaimsSolution(g *claims, solved *hml.Game) *claimsSolution {
	s := &claimsSolution{claims: g, solved: solved}
	for _, n := range g.nodes {
		s.stride = max(s.stride, 1+n.chain+n.negations())
	}
	return s
}

// negations is the longest run of "not" that a move from the node passes over.
func (n *node) negations() int {
	longest := 0
	for _, f := range n.core.formula.Parts() {
		run := 0
		for ; f.Op() == hml.OpNot; f = f.Parts()[0] {
			run++
		}
		longest = max(longest, run)
	}
	return longest
}

func (s *claimsSolution) winner(at spot) Role {
	winner, _ := s.solved.Winner(s.nodes[at.node].at(at.at[0]))
	return roleOf(winner)
}

func (s *claimsSolution) favourite(_ context.Context, at spot) (Role, error) {
	return s.winner(at), nil
}

func (s *claimsSolution) glance(ctx context.Context, at spot) (Role, error) {
	return s.favourite(ctx, at)
}

func (s *claimsSolution) rounds(_ context.Context, hero Role, at spot) (bounds, error) {
	moves, finite := s.solved.Distance(s.nodes[at.node].core.at(at.at[0]))
	if !finite || s.winner(at) != hero {
		return exactly(never), nil
	}
	return bounds{int32(moves / s.stride), never}, nil
}

func (s *claimsSolution) reduced(context.Context) (rules, func(spot) spot, error) {
	return s.claims, func(at spot) spot { return at }, nil
}

// best returns where the checker's strategy goes.
func (s *claimsSolution) best(at spot) spot {
	n := &s.nodes[at.node]
	next, _ := s.solved.Best(n.core.at(at.at[0]))
	at.at[0] = next.State
	at.node = n.parts[max(slices.Index(n.core.formula.Parts(), next.Formula), 0)]
	return at
}

// plan is sure unless the winner has left the strategy at a position that play
// may come back to by a cycle of the other player's.
func (s *claimsSolution) plan(_ context.Context, p *Play) (choice int, sure bool, err error) {
	next, winner := s.best(p.line.at), s.winner(p.line.at)
	choice = slices.IndexFunc(p.menu.options, func(o option) bool { return o.to == next })
	if !s.mayCycle(winner.Other(), p.line.at) {
		return choice, true, nil
	}
	for l := p.line; l.previous != nil; l = l.previous {
		if from := l.previous.at; s.mover(from) == winner && s.winner(from) == winner && s.best(from) != l.at {
			return choice, false, nil
		}
	}
	return choice, true, nil
}

func (s *claimsSolution) bytes() int64 {
	const perNode = 160
	return s.solved.Bytes() + perNode*int64(len(s.nodes))
}
