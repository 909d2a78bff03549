package lts

import "context"

// Step is a transition out of a state of a System.
type Step struct {
	Action string
	// Silent says that the action is the silent one.
	Silent bool
	Target State
}

// System is a transition system that unfolds on demand, and may be infinite.
// State numbers depend on the order of calls, so only texts are fit to store.
// A System is safe for concurrent use.
type System interface {
	// Start returns the initial state.
	Start() State
	// Next returns the steps of a state that Start or Next gave, in a fixed order.
	Next(ctx context.Context, s State) ([]Step, error)
	// StateText returns the state's text, which no other state has.
	StateText(s State) string
}

// Start returns the initial state.
func (l *LTS) Start() State { return l.Initial }

// Next returns the transitions of s.
func (l *LTS) Next(_ context.Context, s State) ([]Step, error) {
	steps := make([]Step, 0, l.Offsets[s+1]-l.Offsets[s])
	for label, target := range l.Steps(s) {
		steps = append(steps, Step{Action: l.Actions[label], Silent: label == Tau, Target: target})
	}
	return steps, nil
}
