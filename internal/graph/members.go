package graph

// Members lists the states of each component, in ascending order: those of
// component c are at offsets[c] up to offsets[c+1].
func (c Components) Members() (offsets, states []uint32) {
	offsets, states = make([]uint32, len(c.Cyclic)+1), make([]uint32, len(c.Of))
	for _, component := range c.Of {
		offsets[component]++
	}
	for i := range c.Cyclic {
		offsets[i+1] += offsets[i]
	}
	for s := len(c.Of) - 1; s >= 0; s-- {
		offsets[c.Of[s]]--
		states[offsets[c.Of[s]]] = uint32(s)
	}
	return offsets, states
}
