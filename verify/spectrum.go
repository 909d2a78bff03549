package verify

import (
	"cmp"
	"context"
	"slices"

	"lockstep/equiv"
)

// Spectrum decides every relation, in both directions, from one exploration.
// Without time, a relation that has no untimed form is left out.
func (m *Model) Spectrum(ctx context.Context, pair Pair) (*Spectrum, error) {
	left, right, err := m.pair(pair)
	if err != nil {
		return nil, err
	}
	var result *Spectrum
	spaces, err := decide(ctx, "", []process{left, right}, func(ctx context.Context, spaces []*space) (bool, error) {
		latest := newSpectrum(left.name, right.name, pair.Untimed)
		if err := latest.fill(ctx, spaces, pair.Untimed); err != nil {
			return false, err
		}
		result = latest
		return latest.decided(), nil
	})
	limit, limited := LimitOf(err)
	if err != nil && !limited {
		return nil, err
	}
	if result == nil {
		result = newSpectrum(left.name, right.name, pair.Untimed)
	} else {
		result.Diagnostics = append(hidingWarnings(spaces...), idlingWarnings(spaces, spectrumQuestions(pair.Untimed)...)...)
	}
	result.Limit = pick(result.decided(), "", cmp.Or(limit, result.Limit, "a limit was reached"))
	return result, nil
}

// spectrumQuestions lists the equivalences, finest first.
func spectrumQuestions(untimed bool) []question {
	var questions []question
	for _, info := range equiv.Relations() {
		if q, err := newQuestion(info.Name, false, untimed); err == nil {
			questions = append(questions, q)
		}
	}
	return questions
}

// newSpectrum returns one in which all is undecided.
func newSpectrum(left, right string, untimed bool) *Spectrum {
	s := &Spectrum{
		Left: left, Right: right, Finest: []equiv.Relation{}, Coarsest: []Comparison{},
		Equivalent: map[equiv.Relation]*bool{}, Included: map[equiv.Relation]*bool{}, Includes: map[equiv.Relation]*bool{},
	}
	for _, q := range spectrumQuestions(untimed) {
		s.Equivalent[q.relation] = nil
		if q.relation.Info().Preorder {
			s.Included[q.relation], s.Includes[q.relation] = nil, nil
		}
	}
	return s
}

func (s *Spectrum) decided() bool {
	for _, column := range []map[equiv.Relation]*bool{s.Equivalent, s.Included, s.Includes} {
		for _, holds := range column {
			if holds == nil {
				return false
			}
		}
	}
	return true
}

// fill works in two groups, since without time the strong and the weak relations see different systems.
func (s *Spectrum) fill(ctx context.Context, spaces []*space, untimed bool) error {
	groups := map[bool][]question{}
	for _, q := range spectrumQuestions(untimed) {
		groups[q.skipsOnlyTime()] = append(groups[q.skipsOnlyTime()], q)
	}
	for _, group := range [][]question{groups[true], groups[false]} {
		if len(group) > 0 {
			if err := s.fillGroup(ctx, spaces, group); err != nil {
				return err
			}
		}
	}
	// A strong relation without time implies its weak counterpart.
	for _, strong := range groups[true] {
		weak := strong.decidedBy()
		if holds := s.Equivalent[strong.relation]; holds != nil && *holds {
			s.Finest = slices.DeleteFunc(s.Finest, func(r equiv.Relation) bool { return r == weak })
		}
		if holds := s.Equivalent[weak]; holds != nil && !*holds {
			s.Coarsest = slices.DeleteFunc(s.Coarsest, func(c Comparison) bool { return c.Relation == strong.relation })
		}
	}
	return nil
}

func (s *Spectrum) fillGroup(ctx context.Context, spaces []*space, group []question) error {
	opts := equiv.SpectrumOptions{Explain: true, LeftName: s.Left, RightName: s.Right}
	for _, q := range group {
		opts.Relations = append(opts.Relations, q.decidedBy())
	}
	left, right := group[0].views(spaces[0].LTS, spaces[1].LTS)
	profile, err := equiv.Spectrum(ctx, left, right, opts)
	if err != nil {
		return err
	}
	for _, q := range group {
		by := q.decidedBy()
		s.Equivalent[q.relation] = holdsOf(profile.Equivalent[by])
		if q.relation.Info().Preorder {
			s.Included[q.relation], s.Includes[q.relation] = holdsOf(profile.Included[by]), holdsOf(profile.Includes[by])
		}
		if slices.Contains(profile.Finest, by) {
			s.Finest = append(s.Finest, q.relation)
		}
		if i := slices.IndexFunc(profile.Coarsest, func(v equiv.Verdict) bool { return v.Relation == by }); i >= 0 {
			s.Coarsest = append(s.Coarsest, *q.comparison(s.Left, s.Right, profile.Coarsest[i]))
		}
		s.Limit = cmp.Or(s.Limit, profile.Notes[by])
	}
	return nil
}
