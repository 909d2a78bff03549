// Package game plays bisimulation, simulation and formula games between an
// attacker and a defender. It is a pure state machine and does no I/O.
//
// An Arena holds the rules and the solution of one set-up, and any number of
// games share it. A Play is one game at one moment: making a move returns a new
// Play and leaves the old one as it was. Both are safe for concurrent use.
package game

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"lockstep/equiv"
	"lockstep/lts"
)

// Process is what a game is played on. If each System of a game is an *lts.LTS,
// the game is solved. Otherwise it unfolds as it is played, and the computer only looks ahead.
type Process struct {
	// Name is what the user calls it. The default is the text of its initial state.
	Name   string
	System lts.System
}

func (p Process) name() string {
	if p.Name != "" {
		return p.Name
	}
	return p.System.StateText(p.System.Start())
}

// Arena is a game that is ready to be played.
type Arena struct {
	info  Info
	board *board
	rules rules
	words narrator
	start spot
	// solution is nil if the computer only looks ahead.
	solution solution
	shared   sharedBounds
	effort   effort
	// hurried says that some search for the attacker's fastest win was cut short.
	hurried atomic.Bool
}

// Relations lists the relations that have a game.
func Relations() []equiv.Relation {
	return []equiv.Relation{equiv.Bisim, equiv.WeakBisim, equiv.BranchingBisim, equiv.Sim, equiv.WeakSim}
}

// CheckRelation returns an error, which lists those that do, if the relation has no game.
func CheckRelation(relation equiv.Relation) error {
	if slices.Contains(Relations(), relation) {
		return nil
	}
	var names []string
	for _, r := range Relations() {
		names = append(names, string(r))
	}
	return fmt.Errorf("there is no game for %q: there are games for %s", relation, strings.Join(names, ", "))
}

// Compare sets up the game of a relation. That of a simulation asks whether
// right simulates left. In an untimed game the steps labelled "1" are silent:
// beside tau for a weak relation, and in its place for a strong one.
func Compare(ctx context.Context, left, right Process, relation equiv.Relation, untimed bool) (*Arena, error) {
	if err := CheckRelation(relation); err != nil {
		return nil, err
	}
	about := relation.Info()
	c := timeVisible
	if untimed && about.Weak {
		c = timeHidden
	} else if untimed {
		c = timeAlone
	}
	b, err := newBoard(ctx, c, left.System, right.System)
	if err != nil {
		return nil, err
	}
	d := duel{graph: b.graph, sides: 2, weak: about.Weak || untimed, branching: relation == equiv.BranchingBisim}
	if about.Preorder {
		d.sides = 1
	}
	words := duelWords{d, b}
	a := &Arena{
		info:  words.info(relation, left.name(), right.name()),
		board: b, rules: d, words: words, effort: usualEffort(),
		start: pairSpot([2]lts.State{b.start(0), b.start(1)}),
	}
	a.info.Start = words.position(a.start)
	if b.whole != nil {
		if a.solution, err = solveDuel(ctx, d, b.whole, a.start); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// Info describes the game.
func (a *Arena) Info() Info {
	info := a.info
	info.Rules, info.Definitions = slices.Clone(info.Rules), slices.Clone(info.Definitions)
	return info
}

// Bytes estimates the memory that the arena holds. It grows as positions are analysed.
func (a *Arena) Bytes() int64 {
	bytes := a.board.bytes() + a.shared.bytes()
	for _, system := range a.board.systems {
		if l, ok := system.(*lts.LTS); ok && l != a.board.whole {
			bytes += l.Bytes()
		}
	}
	if a.solution != nil {
		bytes += a.solution.bytes()
	}
	return bytes
}

// Start returns the game before its first move.
func (a *Arena) Start(ctx context.Context) (*Play, error) {
	return a.resume(ctx, &line{at: a.start})
}

// Replay rebuilds a game from what Play.Records gave.
func (a *Arena) Replay(ctx context.Context, records []Record) (*Play, error) {
	p, err := a.Start(ctx)
	if err != nil {
		return nil, err
	}
	for i, r := range records {
		if p, err = p.redo(ctx, r); err != nil {
			return nil, fmt.Errorf("replaying move %d: %w", i+1, err)
		}
	}
	return p, nil
}
