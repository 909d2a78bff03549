package game

import (
	"context"
	"errors"
)

// ErrIllegal is wrapped by every error that refuses a move, an undo or a hint.
var ErrIllegal = errors.New("not allowed")

// Play is a game at one moment. It never changes.
type Play struct{}

// Ply returns the number of moves made.
func (p *Play) Ply() int { return 0 }

// Turn returns who is to move, or nobody if the game is over.
func (p *Play) Turn() Role { return "" }

// Winner returns who has won, or nobody yet.
func (p *Play) Winner() Role { return "" }

// State returns what players and watchers are shown.
func (p *Play) State() State { return State{} }

// Moves returns a page of the legal moves whose text contains filter, and how many such moves there are.
func (p *Play) Moves(filter string, offset int) (page []Move, total int) { return nil, 0 }

// Move makes the move with the given ID, for the player whose turn it is.
func (p *Play) Move(ctx context.Context, id int) (*Play, error) { return nil, errPending }

// Hint returns the best move. It is also how the computer plays: Move(ctx, hint.Move.ID).
func (p *Play) Hint(ctx context.Context) (Hint, error) { return Hint{}, errPending }

// Resign ends the game in favour of the other player. It counts as a move.
func (p *Play) Resign(by Role) (*Play, error) { return nil, errPending }

// Undo takes back the player's last move and all that followed it.
func (p *Play) Undo(ctx context.Context, by Role) (*Play, error) { return nil, errPending }

// Review says who could have won, and which moves threw a win away.
func (p *Play) Review(ctx context.Context) (Review, error) { return Review{}, errPending }

// Records returns the stored form of the moves from the given ply on.
func (p *Play) Records(from int) []Record { return nil }
