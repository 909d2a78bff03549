package refine

import (
	"lockstep/internal/graph"
	"lockstep/internal/mem"
	"lockstep/internal/parallel"
	"lockstep/lts"
)

// statesAtOnce is the piece of a loop over states that one thread takes.
const statesAtOnce = 1 << 13

// divergenceLabel marks a silent cycle while it must count as visible.
func divergenceLabel(l *lts.LTS) lts.Label { return lts.Label(len(l.Actions)) }

// collapseSilentCycles joins the states of each silent cycle, and numbers the
// result so that silent steps lead to lower states. It also returns the new
// state of each old one. For divergence, a cycle leaves a visible loop.
func collapseSilentCycles(threads int, l *lts.LTS, by kind, divergence bool) (*lts.LTS, []uint32) {
	find := graph.SilentComponentsFromBack
	if by == weakKind {
		find = graph.SilentComponents // its order makes closures compact
	}
	components := find(l.Offsets, l.Labels, l.Targets)
	of, cyclic := components.Of, components.Cyclic

	// start is at first the number of transitions that each state keeps.
	start := mem.Make[uint32](len(of))
	parallel.Ranges(threads, len(of), statesAtOnce, func(_, from, to int) {
		for s := lts.State(from); s < lts.State(to); s++ {
			kept := l.Offsets[s+1] - l.Offsets[s]
			if own := of[s]; cyclic[own] {
				for label, t := range l.Steps(s) {
					if label == lts.Tau && of[t] == own {
						kept--
					}
				}
			}
			start[s] = kept
		}
	})
	offsets := mem.Make[uint32](len(cyclic) + 1)
	for s, kept := range start {
		start[s] = offsets[of[s]+1]
		offsets[of[s]+1] += kept
	}
	for c, loops := range cyclic {
		offsets[c+1] += offsets[c]
		if loops && divergence {
			offsets[c+1]++
		}
	}

	total := int(offsets[len(cyclic)])
	labels, targets := mem.Make[lts.Label](total), mem.Make[lts.State](total)
	parallel.Ranges(threads, len(of), statesAtOnce, func(_, from, to int) {
		for s := lts.State(from); s < lts.State(to); s++ {
			own := of[s]
			at := offsets[own] + start[s]
			for label, t := range l.Steps(s) {
				if target := of[t]; target != own || label != lts.Tau {
					labels[at], targets[at] = label, target
					at++
				}
			}
		}
	})
	for c, loops := range cyclic {
		if loops && divergence {
			labels[offsets[c+1]-1], targets[offsets[c+1]-1] = divergenceLabel(l), lts.State(c)
		}
	}
	return &lts.LTS{Initial: of[l.Initial], Offsets: offsets, Labels: labels, Targets: targets, Actions: l.Actions}, of
}
