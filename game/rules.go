package game

import (
	"context"

	"lockstep/lts"
)

// spot is a position, in the numbers of a board.
type spot struct {
	// at has the current states, left and right.
	at [2]lts.State
	// before has the states before the attack, and before the last step of its answer.
	before [2]lts.State
	// label and side are those of the attack.
	label lts.Label
	side  uint8
	phase phase
	// node is the current subformula.
	node int32
}

// phase is the part of a round. Only a position that opens one can be repeated.
type phase uint8

const (
	opening phase = iota
	answering
	choosing
)

func (s spot) opens() bool { return s.phase == opening }

// key identifies a position that opens a round. No game has both a right state and a subformula.
type key uint64

func (s spot) key() key { return key(s.at[0])<<32 | key(s.at[1]) | key(s.node) }

func pairSpot(at [2]lts.State) spot { return spot{at: at} }

// option is a legal move.
type option struct {
	to spot
	// index is the end of the move's path in the menu's walk, or the operand that it picks.
	index int32
}

// menu has the legal moves of a position.
type menu struct {
	options []option
	walk    *walk
	// cut says that there may be more.
	cut bool
}

// cost is what a search is charged for the menu.
func (m menu) cost() int {
	cost := 1 + len(m.options)
	if m.walk != nil {
		cost += len(m.walk.hops) / 4
	}
	return cost
}

// rules says who may do what. A player who has no move loses.
type rules interface {
	mover(spot) Role
	// menu may list a move twice.
	menu(*scratch, spot) (menu, error)
	// cycleWinner decides a play that has come back to the first of these positions.
	cycleWinner(cycle []spot) Role
	// mayCycle reports whether the player might win by a repetition from here on.
	mayCycle(Role, spot) bool
}

// narrator puts a game into the user's terms.
type narrator interface {
	position(spot) Position
	record(spot, menu, option) Record
	// move leaves out the ID.
	move(spot, menu, option) Move
	prompt(spot) string
	stuck(spot) (Ending, string)
	repeated(cycle []spot) string
}

// solution knows who wins a game, were it to start afresh from a position.
type solution interface {
	// favourite returns the winner from a position that opens a round.
	favourite(context.Context, spot) (Role, error)
	// glance is favourite without any long work, and may return nobody.
	glance(context.Context, spot) (Role, error)
	// rounds returns what is cheaply known of how soon the player can leave the
	// other without a move. In a comparison it is asked only about the attacker.
	rounds(context.Context, Role, spot) (bounds, error)
	// plan returns the move of a strategy that wins for the favourite, who is to
	// move, and whether the earlier positions are sure not to spoil it.
	plan(context.Context, *Play) (choice int, sure bool, err error)
	// reduced returns a smaller game with the same number of rounds from every
	// position, and where a position lies in it.
	reduced(context.Context) (rules, func(spot) spot, error)
	bytes() int64
}

// scratch keeps the walks of one computation.
type scratch struct {
	ctx   context.Context
	walks map[walkKey]*walk
	hops  int
}

type walkKey struct {
	from lts.State
	// what is a label or a node of a formula.
	what uint32
}

func (s *scratch) walk(which walkKey, find func() (*walk, error)) (*walk, error) {
	if w := s.walks[which]; w != nil {
		return w, nil
	}
	w, err := find()
	if err != nil {
		return nil, err
	}
	if s.walks == nil || s.hops > maxCachedSteps {
		s.walks, s.hops = map[walkKey]*walk{}, 0
	}
	s.walks[which] = w
	s.hops += len(w.hops)
	return w, nil
}
