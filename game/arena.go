// Package game plays bisimulation, simulation and formula games between an
// attacker and a defender. It is a pure state machine and does no I/O.
//
// An Arena holds the rules and the solution of one set-up, and any number of
// games share it. A Play is one game at one moment: making a move returns a new
// Play and leaves the old one as it was. Both are safe for concurrent use.
package game

import (
	"context"
	"errors"

	"lockstep/equiv"
)

var errPending = errors.New("not implemented")

// Arena is a game that is ready to be played.
type Arena struct{ info Info }

// Info describes the game.
func (a *Arena) Info() Info { return a.info }

// Bytes estimates the memory that the arena holds. It grows as positions are analysed.
func (a *Arena) Bytes() int64 { return 0 }

// Start returns the game before its first move.
func (a *Arena) Start(ctx context.Context) (*Play, error) { return nil, errPending }

// Replay rebuilds a game from what Play.Records gave.
func (a *Arena) Replay(ctx context.Context, records []Record) (*Play, error) { return nil, errPending }

// Relations lists the relations that have a game.
func Relations() []equiv.Relation {
	return []equiv.Relation{equiv.Bisim, equiv.WeakBisim, equiv.BranchingBisim, equiv.Sim, equiv.WeakSim}
}
