package term

// Marker finds the marks of the states in one place of a network. A mark is a
// hash of a sequential component and of the relabelling that it is seen through.
// No law of structural congruence changes the marks of a whole state.
type Marker struct {
	store   *Store
	context *filter
	weights map[marked]uint64
}

type marked struct {
	term    *Term
	context *filter
}

// NewMarker returns a marker for the place inside the wrappers, the outermost first. It needs no Run.
func (s *Store) NewMarker(wrappers []*Term) *Marker {
	m := &Marker{store: s, weights: map[marked]uint64{}}
	for _, wrapper := range wrappers {
		m.context = m.inside(wrapper.filter, m.context)
	}
	return m
}

func (m *Marker) inside(f, context *filter) *filter {
	switch {
	case !f.relabels:
		return context
	case context != nil:
		m.store.unmetered(func() { f = m.store.combine(f, context) })
	}
	if len(f.listed) == 0 {
		return nil
	}
	return f
}

// Weigh returns the sum of a state's marks. Each is visited in this or an earlier call.
func (m *Marker) Weigh(t *Term, visit func(mark uint64)) uint64 { return m.weigh(t, m.context, visit) }

func (m *Marker) weigh(t *Term, context *filter, visit func(uint64)) (sum uint64) {
	switch {
	case t.kind == nilKind:
	case t.filter != nil:
		return m.weigh(t.next, m.inside(t.filter, context), visit)
	case t.kind == parKind:
		sum, known := m.weights[marked{t, context}]
		if !known {
			for _, part := range t.parts {
				sum += uint64(part.Count) * m.weigh(part.Term, context, visit)
			}
			m.weights[marked{t, context}] = sum
		}
		return sum
	default:
		if sum = t.hash; context != nil {
			sum = mix(sum, context.hash)
		}
		visit(sum)
	}
	return sum
}
