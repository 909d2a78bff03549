package ccs

import (
	"context"
	"errors"

	"lockstep/equiv"
	"lockstep/internal/syntax"
	"lockstep/lts"
)

// Process is a process expression in the scope of a program.
type Process struct {
	program *Program
	text    string
	tree    syntax.Process
	timed   bool
}

// String returns the expression as it was written, on one line.
func (p *Process) String() string { return p.text }

// Timed reports whether time passes: whether the program or the expression has a delay.
func (p *Process) Timed() bool { return p.timed }

// Pair prepares two processes for comparison: if time passes in one, it passes in both.
func Pair(left, right *Process) (*Process, *Process) {
	l, r := *left, *right
	l.timed = l.timed || r.timed
	r.timed = l.timed
	return &l, &r
}

// At returns the process in another state, given by its text.
func (p *Process) At(state string) (*Process, error) {
	moved, err := p.program.Process(state)
	if err == nil {
		moved.timed = moved.timed || p.timed
	}
	return moved, err
}

// Options say how states are told apart.
type Options struct {
	// Literal turns structural congruence off: 0 | 0 is not 0, and a name is not its body.
	Literal bool
}

var errNotYet = errors.New("ccs: not implemented yet")

// Explore generates the state space, breadth first from state 0.
func (p *Process) Explore(ctx context.Context, options Options) (*lts.LTS, error) {
	return nil, errNotYet
}

// Reduce returns some system that is equivalent to the process.
func (p *Process) Reduce(ctx context.Context, relation equiv.Relation, hidden func(action string) bool) (*lts.LTS, error) {
	return nil, errNotYet
}

// System returns the state space, to be unfolded on demand.
func (p *Process) System() lts.System { return nil }

// Derive proves each step of the process.
func (p *Process) Derive(ctx context.Context) ([]Derivation, error) { return nil, errNotYet }
