package refine

import "lockstep/lts"

// probes follows the block sizes of a few states, to tell when sweeps no longer
// pay. A state whose block has halved is one that the engine would have moved.
type probes struct {
	states []lts.State
	sizes  []uint32
	idle   int // sweeps in a row that moved few states
	rounds int
}

const (
	probeCount = 256
	probeSlots = 1 << 12
	// The engine spends about this many times as much on a moved state as a sweep does on any.
	engineCost = 32
	maxSweeps  = 200
)

func newProbes(states int) *probes {
	p := &probes{}
	for i := range uint64(probeCount) {
		p.states = append(p.states, lts.State(mix(i)%uint64(states)))
		p.sizes = append(p.sizes, uint32(states))
	}
	return p
}

func (p *probes) worthAnotherSweep(colours []uint32) bool {
	var slots [probeSlots]struct{ colour, size uint32 }
	for _, s := range p.states {
		slots[colours[s]%probeSlots].colour = colours[s]
	}
	for _, colour := range colours {
		slot := &slots[colour%probeSlots]
		slot.size += uint32((uint64(slot.colour^colour) - 1) >> 63)
	}
	moved, shared := 0, 0
	for i, s := range p.states {
		slot := slots[colours[s]%probeSlots]
		if slot.colour != colours[s] {
			continue // another probe took the slot
		}
		if slot.size <= p.sizes[i]/2 {
			moved++
			p.sizes[i] = slot.size
		}
		if slot.size > 1 {
			shared++
		}
	}
	if p.idle++; moved*engineCost >= probeCount {
		p.idle = 0
	}
	p.rounds++
	return shared > 0 && p.idle < 2 && p.rounds < maxSweeps
}
