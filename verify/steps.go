package verify

import (
	"context"
	"slices"

	"lockstep/ccs"
	"lockstep/diag"
	"lockstep/lts"
)

// Bounds on the steps of one state.
const (
	maxSteps = 2000
	// maxWeakSearch bounds the single steps that are looked at to find its weak ones.
	maxWeakSearch = 20_000
	// maxTextBytes bounds the state texts in one answer.
	maxTextBytes = 8 << 20
)

// viewed returns the process as its options show it. A literal one cannot unfold
// on demand, so the given number of its states are generated.
func (p process) viewed(ctx context.Context, states int) (lts.System, error) {
	system := p.unfold()
	if p.opts.Literal && p.term != nil {
		s, err := p.full(atMost(ctx, states))
		if err != nil {
			return nil, err
		}
		system = explored{s.LTS, s.limit}
	}
	if p.opts.Untimed {
		system = hideSteps(system, []string{tick}, p.silentText())
	}
	return system, nil
}

// Steps returns what a process can do next. It may be infinite.
func (m *Model) Steps(ctx context.Context, req StepsRequest) (*Steps, error) {
	p, err := m.process(req.Process, req.Options)
	if err != nil {
		return nil, err
	}
	system, err := p.viewed(ctx, maxSteps)
	if err != nil {
		return nil, err
	}
	moves, truncated, err := movesOf(ctx, system, system.Start(), req.Weak)
	if err != nil {
		return nil, err
	}
	result := &Steps{State: system.StateText(system.Start()), Steps: []Step{}, Truncated: truncated}
	size := 0
	shown := func(step lts.Step) Step {
		target := system.StateText(step.Target)
		size += len(target)
		return Step{Action: step.Action, Silent: step.Silent, Target: target}
	}
	for _, move := range moves {
		if len(result.Steps) == maxSteps || size > maxTextBytes {
			result.Truncated = true
			break
		}
		step := shown(move.Step)
		for via := move.last; via != nil; via = via.before {
			step.Via = append(step.Via, shown(via.Step))
		}
		slices.Reverse(step.Via)
		result.Steps = append(result.Steps, step)
	}
	return result, nil
}

// move is a single step, or a weak one with the last of the single steps that make it up.
type move struct {
	lts.Step
	last *link
}

type link struct {
	lts.Step
	before *link
}

// movesOf returns the steps of a state, and whether a limit may have hidden some.
// A silent weak step has at least one single step, so standing still is not listed.
func movesOf(ctx context.Context, system lts.System, from lts.State, weak bool) (moves []move, truncated bool, err error) {
	seen := map[lts.Step]bool{}
	work := 0
	extend := func(sofar move) error {
		steps, err := system.Next(ctx, sofar.Target)
		if isLimit(err) && ctx.Err() == nil {
			truncated = true
			return nil
		}
		work += len(steps)
		for _, step := range steps {
			whole := step
			if !sofar.Silent {
				whole.Action, whole.Silent = sofar.Action, false
			}
			if (sofar.Silent || step.Silent) && !seen[whole] {
				seen[whole] = true
				moves = append(moves, move{whole, pick(weak, &link{step, sofar.last}, nil)})
			}
		}
		return err
	}
	err = extend(move{Step: lts.Step{Silent: true, Target: from}})
	for i := 0; weak && err == nil && i < len(moves); i++ {
		if work > maxWeakSearch || len(moves) > maxSteps {
			return moves, true, nil
		}
		err = extend(moves[i])
	}
	return moves, truncated, err
}

// Derive returns each step of a process with its SOS proof. Proofs follow the
// rules of the language, so the options play no part.
func (m *Model) Derive(ctx context.Context, req ProcessRequest) (*Derivations, error) {
	if m.program == nil {
		return nil, diag.Errorf(m.name, diag.Pos{}, "this is an LTS, whose steps are given and not derived")
	}
	p, err := m.process(req.Process, req.Options)
	if err != nil {
		return nil, err
	}
	derivations, err := p.term.Derive(ctx)
	if err != nil {
		return nil, err
	}
	result := &Derivations{State: p.name, Steps: []Derivation{}}
	for _, d := range derivations {
		step := Step{Action: d.Action, Silent: d.Action == p.silentText(), Target: d.State}
		result.Steps = append(result.Steps, Derivation{Step: step, Proof: proofOf(d.Proof), LaTeX: d.Proof.LaTeX()})
	}
	return result, nil
}

func proofOf(p *ccs.Proof) Proof {
	proof := Proof{Rule: p.Rule, Source: p.Source, Action: p.Action, Target: p.Target, Condition: p.Condition}
	for _, premise := range p.Premises {
		proof.Premises = append(proof.Premises, proofOf(premise))
	}
	return proof
}
