package hml

import (
	"context"
	"errors"

	"lockstep/lts"
)

var errPending = errors.New("not implemented")

// Verdict says whether a formula holds.
type Verdict uint8

// Unknown is only for a system with unexplored states.
const (
	Unknown Verdict = iota
	Holds
	Fails
)

// Result is a verdict with its explanation.
type Result struct {
	Verdict Verdict
	// Path is a counterexample or a witness, where one run shows the verdict; else nil.
	Path *lts.Path
	// Sentence explains the verdict, or is empty.
	Sentence string
}

// Check decides f in the initial state of l, and explains the verdict.
func Check(ctx context.Context, l *lts.LTS, f *Formula) (Result, error) { return Result{}, errPending }

// Decide is Check without the explanation. It looks only at the states that it needs.
func Decide(ctx context.Context, l *lts.LTS, f *Formula) (Verdict, error) { return Unknown, errPending }

// Player is a side of the formula game.
type Player uint8

// The defender claims that the formula holds.
const (
	Defender Player = iota
	Attacker
)

// Position is the defender's claim that State satisfies Formula or, if Negated, that it does not.
type Position struct {
	State   lts.State
	Formula *Formula
	Negated bool
}

// Owner returns who moves, and loses if there is no move. A variable and "not" have just one move.
func (p Position) Owner() Player { return Defender }

// Move leads to the next position. Steps is the whole path of a modality, silent steps included.
type Move struct {
	To    Position
	Steps []lts.Transition
}

// Game is the solved formula game.
type Game struct{}

// Solve solves the game from every position that play can reach.
func Solve(ctx context.Context, l *lts.LTS, f *Formula) (*Game, error) { return nil, errPending }

// Start returns the first position.
func (g *Game) Start() Position { return Position{} }

// Moves returns the moves of p in a fixed order: one for each part, or for each state that the modality can reach.
func (g *Game) Moves(ctx context.Context, p Position) ([]Move, error) { return nil, errPending }

// Winner returns who wins from p. Only unexplored states can make it unknown.
func (g *Game) Winner(p Position) (winner Player, known bool) { return Defender, false }

// Best returns the owner's best next position: winning and making progress if p is won, else holding out longest.
func (g *Game) Best(p Position) (next Position, ok bool) { return Position{}, false }

// Distance returns in how many moves the winner can end the play, if it need not go round a cycle.
func (g *Game) Distance(p Position) (moves int, finite bool) { return 0, false }

// Outermost returns the position of the outermost fixed point on a cycle, and who wins by it.
func (g *Game) Outermost(cycle []Position) (Position, Player) { return Position{}, Defender }
