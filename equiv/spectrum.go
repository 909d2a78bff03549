package equiv

import (
	"context"
	"slices"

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
	for _, rel := range opts.Relations {
		if err := (Question{Relation: rel}).validate(); err != nil {
			return Profile{}, err
		}
	}
	s := survey{comparison: newComparison(left, right, opts.LeftName, opts.RightName), known: map[task]Answer{}, notes: map[Relation]string{}}
	for _, info := range Relations() {
		if len(opts.Relations) == 0 || slices.Contains(opts.Relations, info.Name) {
			s.relations = append(s.relations, info)
		}
	}
	// Finest first: each quotient is then made from the one before.
	for _, info := range s.relations {
		for _, g := range goalsOf(info) {
			if err := s.settle(ctx, task{info.Name, g}); err != nil {
				return Profile{}, err
			}
		}
	}
	return s.profile(ctx, opts.Explain)
}

// task is a bisimilarity, or one direction of a preorder.
type task struct {
	relation Relation
	goal     goal
}

func goalsOf(info Info) []goal {
	if info.Preorder {
		return []goal{included, includes}
	}
	return []goal{both}
}

type survey struct {
	*comparison
	relations []Info
	known     map[task]Answer
	notes     map[Relation]string
}

// settle answers the task, unless that is done, and all that follow from its answer.
func (s *survey) settle(ctx context.Context, t task) error {
	if s.known[t] != Undecided {
		return nil
	}
	v, err := s.verdict(ctx, t.relation, t.goal, false)
	if isLimit(err) {
		v.Note = "The comparison did not finish: " + reason(err) + "."
	} else if err != nil {
		return err
	}
	if v.Answer == Undecided {
		s.notes[t.relation] = v.Note
		return nil
	}
	for _, info := range s.relations {
		for _, g := range goalsOf(info) {
			if other := (task{info.Name, g}); v.Answer == Holds && t.implies(other) || v.Answer == Fails && other.implies(t) {
				s.known[other] = v.Answer
			}
		}
	}
	return nil
}

func (t task) implies(other task) bool {
	return t.goal&other.goal == other.goal && slices.Contains(coarser(t.relation), other.relation)
}

func (s *survey) profile(ctx context.Context, explain bool) (Profile, error) {
	p := Profile{Equivalent: map[Relation]Answer{}, Included: map[Relation]Answer{}, Includes: map[Relation]Answer{},
		Finest: []Relation{}, Coarsest: []Verdict{}, Notes: s.notes}
	for _, info := range s.relations {
		s.enter(&p, info)
	}
	for _, info := range s.relations {
		rel, answer := info.Name, p.Equivalent[info.Name]
		outermost := !slices.ContainsFunc(s.relations, func(other Info) bool {
			finer, implied := other.Name, rel
			if answer == Fails {
				finer, implied = implied, finer
			}
			return other.Name != rel && p.Equivalent[other.Name] == answer && slices.Contains(coarser(finer), implied)
		})
		switch {
		case outermost && answer == Holds:
			p.Finest = append(p.Finest, rel)
		case outermost && answer == Fails:
			v, err := s.failure(ctx, rel, explain)
			if err != nil {
				return Profile{}, err
			}
			p.Coarsest = append(p.Coarsest, v)
		}
	}
	return p, nil
}

func (s *survey) enter(p *Profile, info Info) {
	rel := info.Name
	one, other := s.known[task{rel, both}], s.known[task{rel, both}]
	if info.Preorder {
		one, other = s.known[task{rel, included}], s.known[task{rel, includes}]
		p.Included[rel], p.Includes[rel] = one, other
	}
	switch {
	case one == Fails || other == Fails:
		p.Equivalent[rel] = Fails
	case one == Holds && other == Holds:
		p.Equivalent[rel] = Holds
	default:
		p.Equivalent[rel] = Undecided
	}
	if one != Undecided && other != Undecided {
		delete(p.Notes, rel)
	}
}

// failure returns the verdict of an equivalence that is known to fail.
func (s *survey) failure(ctx context.Context, rel Relation, explain bool) (Verdict, error) {
	bare := Verdict{Relation: rel, Answer: Fails}
	if !explain {
		return bare, nil
	}
	v, err := s.verdict(ctx, rel, both, true)
	switch {
	case isLimit(err):
		bare.Note = "The answer is certain, but no evidence is given: " + reason(err) + "."
		return bare, nil
	case err == nil && v.Answer != Fails:
		bare.Note = "The answer is certain, but the search for evidence reached a limit."
		return bare, nil
	}
	return v, err
}
