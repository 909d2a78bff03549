// Package ltstest makes systems for tests: written in a line, or drawn at random.
package ltstest

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"

	"lockstep/lts"
)

// Parse reads transitions such as "0 a 1, 1 tau 0". The initial state is 0.
func Parse(transitions string) *lts.LTS {
	var b lts.Builder
	for transition := range strings.SplitSeq(transitions, ",") {
		if strings.TrimSpace(transition) == "" {
			continue
		}
		var from, to lts.State
		var action string
		if _, err := fmt.Sscan(transition, &from, &action, &to); err != nil {
			panic(fmt.Sprintf("bad transition %q: %v", transition, err))
		}
		b.Add(from, action, to)
	}
	return b.Build(0)
}

// String is the inverse of Parse.
func String(l *lts.LTS) string {
	var transitions []string
	for s := range lts.State(l.NumStates()) {
		for label, target := range l.Steps(s) {
			transitions = append(transitions, fmt.Sprintf("%d %s %d", s, l.Actions[label], target))
		}
	}
	return strings.Join(transitions, ", ")
}

var actions = []string{"tau", "a", "tau", "b", "c"}

// Random draws a system of at most maxStates states, with tau, a, b and c. It
// may have unreachable states and repeated transitions.
func Random(t *rapid.T, maxStates int) *lts.LTS {
	n := rapid.IntRange(1, maxStates).Draw(t, "states")
	state := rapid.Uint32Range(0, uint32(n-1))
	action := rapid.SampledFrom(actions[:rapid.IntRange(2, len(actions)).Draw(t, "alphabet")])
	var b lts.Builder
	b.AddState(lts.State(n - 1))
	for s := range lts.State(n) {
		for range rapid.IntRange(0, 3).Draw(t, "degree") {
			b.Add(s, action.Draw(t, "action"), state.Draw(t, "target"))
		}
	}
	return b.Build(0)
}

// Pair draws a system and a slightly edited copy, since two independent systems
// are hardly ever related. Some edits keep the weak or strong behaviour.
func Pair(t *rapid.T, maxStates int) (left, right *lts.LTS) {
	left = Random(t, maxStates)
	fresh := lts.State(left.NumStates())
	var b lts.Builder
	b.AddState(fresh - 1)
	for s := range lts.State(left.NumStates()) {
		for label, target := range left.Steps(s) {
			action := left.Actions[label]
			switch rapid.IntRange(0, 15).Draw(t, "edit") {
			case 11: // dropped
			case 12:
				b.Add(s, rapid.SampledFrom(actions).Draw(t, "action"), target)
			case 13: // followed by a silent step
				b.Add(s, action, fresh)
				b.Add(fresh, "tau", target)
				fresh++
			case 14: // doubled, into a copy of the target with some of its steps
				b.Add(s, action, target)
				b.Add(s, action, fresh)
				for next, beyond := range left.Steps(target) {
					if !rapid.Bool().Draw(t, "omit") {
						b.Add(fresh, left.Actions[next], beyond)
					}
				}
				fresh++
			default:
				b.Add(s, action, target)
			}
		}
	}
	return left, b.Build(0)
}
