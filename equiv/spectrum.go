package equiv

import (
	"context"
	"errors"

	"lockstep/lts"
)

// SpectrumOptions adjusts Spectrum.
type SpectrumOptions struct {
	// Explain, LeftName and RightName are as in a Question.
	Explain             bool
	LeftName, RightName string
	// Relations, if not empty, limits the work to these.
	Relations []Relation
}

// Profile says how two systems compare under every relation.
type Profile struct {
	Equivalent map[Relation]Answer `json:"equivalent"`
	// Included is left ≤ right and Includes is right ≤ left, for each preorder.
	Included map[Relation]Answer `json:"included"`
	Includes map[Relation]Answer `json:"includes"`
	// Finest lists the equivalences that hold and follow from no other that does.
	Finest []Relation `json:"finest"`
	// Coarsest has the verdicts of the equivalences that fail and imply no other that fails.
	Coarsest []Verdict `json:"coarsest"`
	// Notes says why a relation is undecided.
	Notes map[Relation]string `json:"notes,omitempty"`
}

// Spectrum compares left and right under all relations, in both directions. A
// relation that reaches a limit is Undecided and does not spoil the others.
func Spectrum(ctx context.Context, left, right *lts.LTS, opts SpectrumOptions) (Profile, error) {
	return Profile{}, errors.New("not implemented")
}
