package game

import (
	"context"
	"slices"
	"sync"

	"lockstep/budget"
	"lockstep/lts"
)

// timeAction is the text of a step of time.
const timeAction = "1"

// graph gives the transitions of a state. The caller must not change them.
type graph interface {
	out(ctx context.Context, s lts.State) ([]lts.Label, []lts.State, error)
	action(lts.Label) string
	// reach bounds the states of one silent search; zero is no bound.
	reach() int
	bytes() int64
}

// board has the processes side by side in one graph, with label 0 silent.
type board struct {
	graph
	// whole is the same graph if it is finite and known in full, else nil.
	whole *lts.LTS
	// systems are the user's own, and give the texts. State s of the second is shift+s.
	systems []lts.System
	shift   lts.State
	clock   clock
}

// clock says what becomes of steps of time.
type clock uint8

const (
	timeVisible clock = iota
	timeHidden        // silent, like tau
	timeAlone         // silent, and tau is not
)

func newBoard(ctx context.Context, c clock, systems ...lts.System) (*board, error) {
	b := &board{systems: systems, clock: c}
	var finite []*lts.LTS
	for _, system := range systems {
		l, ok := system.(*lts.LTS)
		if !ok {
			continue
		}
		if l.Unexplored > 0 {
			return nil, budget.Exceeded(budget.FlagMaxStates, "a game needs all states of an LTS, or a system that unfolds on demand")
		}
		finite = append(finite, c.apply(l))
	}
	if len(finite) < len(systems) {
		b.shift = 1 << 31
		b.graph = newUnfolding(b)
		return b, nil
	}
	b.whole, b.shift = finite[0], lts.State(finite[0].NumStates())
	if len(finite) == 2 {
		var err error
		if b.whole, err = lts.Union(ctx, finite[0], finite[1]); err != nil {
			return nil, err
		}
	}
	b.graph = table{b.whole}
	return b, nil
}

func (c clock) apply(l *lts.LTS) *lts.LTS {
	switch c {
	case timeHidden:
		return l.Hide(func(action string) bool { return action == timeAction })
	case timeAlone:
		return l.Silence(timeAction)
	}
	return l
}

func (c clock) silent(step lts.Step) bool {
	return (step.Silent && c != timeAlone) || (step.Action == timeAction && c != timeVisible)
}

func (b *board) start(side int) lts.State {
	return b.systems[side].Start() + lts.State(side)*b.shift
}

// own returns the system that s belongs to, and the number of that system's state 0.
func (b *board) own(s lts.State) (lts.System, lts.State) {
	if s < b.shift {
		return b.systems[0], 0
	}
	return b.systems[1], b.shift
}

func (b *board) text(s lts.State) string {
	system, first := b.own(s)
	return system.StateText(s - first)
}

// stepText names a transition as the user knows it: hidden time is still time.
func (b *board) stepText(from lts.State, label lts.Label, to lts.State) string {
	if label == lts.Tau && b.clock == timeHidden {
		system, first := b.own(from)
		// The steps of this state have been computed before, so this is quick.
		steps, _ := system.Next(context.Background(), from-first)
		if !slices.ContainsFunc(steps, func(s lts.Step) bool { return s.Silent && s.Target == to-first }) {
			return timeAction
		}
	}
	return b.action(label)
}

// table is the graph of a finite system.
type table struct{ l *lts.LTS }

func (t table) out(_ context.Context, s lts.State) ([]lts.Label, []lts.State, error) {
	labels, targets := t.l.Out(s)
	return labels, targets, nil
}

func (t table) action(label lts.Label) string { return t.l.Actions[label] }
func (t table) reach() int                    { return 0 }
func (t table) bytes() int64                  { return t.l.Bytes() }

// unfolding is the graph of systems that unfold on demand.
type unfolding struct {
	board *board

	mu      sync.Mutex
	actions []string
	labels  map[lts.Step]lts.Label // of the visible actions
	rows    map[lts.State]row
	cached  int // states and transitions in rows
}

type row struct {
	labels  []lts.Label
	targets []lts.State
}

func newUnfolding(b *board) *unfolding {
	silent := lts.TauName
	if b.clock == timeAlone {
		silent = timeAction
	}
	return &unfolding{board: b, actions: []string{silent}, labels: map[lts.Step]lts.Label{}, rows: map[lts.State]row{}}
}

func (u *unfolding) out(ctx context.Context, s lts.State) ([]lts.Label, []lts.State, error) {
	u.mu.Lock()
	r, known := u.rows[s]
	u.mu.Unlock()
	if known {
		return r.labels, r.targets, nil
	}
	system, first := u.board.own(s)
	steps, err := system.Next(ctx, s-first)
	if err != nil {
		return nil, nil, err
	}

	u.mu.Lock()
	defer u.mu.Unlock()
	for _, step := range steps {
		r.labels = append(r.labels, u.label(step))
		r.targets = append(r.targets, step.Target+first)
	}
	if u.cached > maxCachedSteps {
		u.rows, u.cached = map[lts.State]row{}, 0
	}
	u.rows[s] = r
	u.cached += 1 + len(steps)
	return r.labels, r.targets, nil
}

func (u *unfolding) label(step lts.Step) lts.Label {
	if u.board.clock.silent(step) {
		if step.Silent {
			u.actions[lts.Tau] = step.Action
		}
		return lts.Tau
	}
	// Where tau is visible it is one label, whatever each dialect calls it.
	key := lts.Step{Action: step.Action}
	if step.Silent {
		key = lts.Step{Silent: true}
	}
	label, known := u.labels[key]
	if !known {
		label = lts.Label(len(u.actions))
		u.labels[key] = label
		u.actions = append(u.actions, step.Action)
	}
	return label
}

func (u *unfolding) action(label lts.Label) string {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.actions[label]
}

func (u *unfolding) reach() int { return maxLazyReach }

func (u *unfolding) bytes() int64 {
	u.mu.Lock()
	defer u.mu.Unlock()
	// The systems keep a term for each state that a step led to, and cannot tell its size.
	const perStep = 128
	return int64(u.cached) * perStep
}
