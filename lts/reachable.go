package lts

import "lockstep/internal/mem"

// Reachable returns the part that the initial state can reach, with the states
// in their old order. It is l itself if that is all.
func (l *LTS) Reachable() *LTS {
	part, _ := l.ReachableWithNumbers()
	return part
}

// ReachableWithNumbers is Reachable, with the new number of each old state, or
// NoState. The numbers are nil if no state was left out.
func (l *LTS) ReachableWithNumbers() (*LTS, []State) {
	reached := l.markReachable()
	states, transitions := 0, uint32(0)
	for s, isReached := range reached {
		if isReached {
			states++
			transitions += l.Offsets[s+1] - l.Offsets[s]
		}
	}
	if states == l.NumStates() {
		return l, nil
	}

	number, old := mem.Make[State](len(reached)), mem.Make[State](states)[:0]
	part := &LTS{Offsets: mem.Make[uint32](states + 1), Labels: mem.Make[Label](int(transitions))[:0], Actions: l.Actions}
	for s, isReached := range reached {
		number[s] = NoState
		if isReached {
			number[s], old = State(len(old)), append(old, State(s))
			if !l.Explored(State(s)) {
				part.Unexplored++
			}
		}
	}
	part.Targets = mem.Make[State](int(transitions))[:0]
	for s, was := range old {
		for label, target := range l.Steps(was) {
			part.Labels, part.Targets = append(part.Labels, label), append(part.Targets, number[target])
		}
		part.Offsets[s+1] = uint32(len(part.Targets))
	}
	part.Initial = number[l.Initial]
	texts := LTS{Describe: l.Describe} // without the arrays, so that they can be freed
	part.Describe = func(s State) string { return texts.StateText(old[s]) }
	return part, number
}

// markReachable sweeps the states in order, which reads the arrays front to back
// and settles a system that is numbered as it was found. Only a state that is
// found behind the sweep waits in a queue.
func (l *LTS) markReachable() []bool {
	reached := make([]bool, l.NumStates())
	reached[l.Initial] = true
	var behind []State
	for s := range State(len(reached)) {
		if !reached[s] {
			continue
		}
		for _, t := range l.Targets[l.Offsets[s]:l.Offsets[s+1]] {
			if !reached[t] && t < s {
				behind = append(behind, t)
			}
			reached[t] = true
		}
	}
	for i := 0; i < len(behind); i++ {
		s := behind[i]
		for _, t := range l.Targets[l.Offsets[s]:l.Offsets[s+1]] {
			if !reached[t] {
				reached[t] = true
				behind = append(behind, t)
			}
		}
	}
	return reached
}
