// Package levels finds the round of the bisimulation game in which states come apart.
package levels

import (
	"context"
	"errors"

	"lockstep/lts"
)

// Options adjusts Refine.
type Options struct {
	// Weak lets both players make weak steps, as the modalities <<a>> and <<tau>> do.
	Weak bool
	// Until, if it has two states, ends the work with the round that parts them.
	Until []lts.State
}

// Levels is the history of a refinement.
type Levels struct{}

// Refine refines the states of l round by round. To compare two systems, give it their lts.Union.
func Refine(ctx context.Context, l *lts.LTS, opts Options) (*Levels, error) {
	return nil, errors.New("not implemented")
}

// Apart returns the least number of rounds in which the attacker wins from s and
// t, or 0 if the rounds that were computed do not part them.
func (v *Levels) Apart(s, t lts.State) int { return 0 }
