// Package simulation solves the simulation game on the pairs of states that it can reach.
package simulation

import (
	"context"
	"errors"

	"lockstep/lts"
)

// Kind is a variant of the game.
type Kind int

// The variants.
const (
	Strong Kind = iota
	Ready
	// Weak lets both players make weak steps, as the modality <<a>> does.
	Weak
)

// Game is a solved game.
type Game struct{}

// Solve decides whether state t of l simulates state s. To compare two systems, give it their lts.Union.
func Solve(ctx context.Context, l *lts.LTS, s, t lts.State, kind Kind) (*Game, error) {
	return nil, errors.New("not implemented")
}

// Rank returns the least number of rounds in which the attacker wins from a pair
// that the game can reach, or 0 if t simulates s.
func (g *Game) Rank(s, t lts.State) int { return 0 }
