package verify

import (
	"context"
	"errors"

	"lockstep/equiv"
	"lockstep/game"
)

// GameRequest sets up a game: on the pair, or else on Process and Formula.
type GameRequest struct {
	Pair
	// Relation is one of game.Relations, or its alias. The default is strong bisimilarity.
	Relation equiv.Relation `json:"relation,omitempty"`
	// Preorder is refused for a bisimilarity. A simulation game asks whether
	// left ≤ right with it or without; swap the sides for the other direction.
	Preorder bool   `json:"preorder,omitempty"`
	Process  string `json:"process,omitempty"`
	// Formula may use the model's definitions, and may begin with its own.
	Formula string `json:"formula,omitempty"`
}

// Game solves a game. Where the processes are infinite, or too big for the
// context's limits, the game unfolds as it is played and the computer only looks ahead.
func (m *Model) Game(ctx context.Context, req GameRequest) (*game.Arena, error) {
	return nil, errors.New("not implemented")
}
