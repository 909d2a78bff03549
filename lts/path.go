package lts

// Transition is one step of a Path.
type Transition struct {
	From  State
	Label Label
	To    State
}

// Path is a run of a system: a finite one, or a lasso.
type Path struct {
	Start State
	// Steps lead from Start to End.
	Steps []Transition
	// Cycle, if not empty, leads from End back to End, and is repeated for ever.
	Cycle []Transition
}

// End returns the state that Steps lead to.
func (p *Path) End() State {
	if len(p.Steps) == 0 {
		return p.Start
	}
	return p.Steps[len(p.Steps)-1].To
}

// Trace returns the actions of the steps. It is never nil.
func (l *LTS) Trace(steps []Transition) []string {
	actions := make([]string, len(steps))
	for i, step := range steps {
		actions[i] = l.Actions[step.Label]
	}
	return actions
}
