package verify

import (
	"cmp"
	"context"
	"strconv"
	"strings"
	"unicode/utf8"

	"lockstep/budget"
	"lockstep/ccs"
	"lockstep/diag"
	"lockstep/equiv"
	"lockstep/internal/text"
	"lockstep/lts"
)

// process is a term of a program or a state of an LTS, with the way it is to be seen.
type process struct {
	model *Model
	// name stands for it in sentences.
	name string
	// term is nil in an LTS, where state counts.
	term  *ccs.Process
	state lts.State
	opts  Options
}

// process looks an expression up. The empty one is the initial process.
func (m *Model) process(expression string, opts Options) (p process, err error) {
	p = process{model: m, opts: opts}
	initial := strings.TrimSpace(expression) == ""
	switch {
	case m.program == nil && initial:
		p.name, p.state = cmp.Or(m.name, "the system"), m.system.Initial
		return p, nil
	case m.program == nil:
		p.name = "state " + expression
		p.state, err = m.stateNamed(expression)
		return p, err
	case initial:
		p.term, err = m.program.Initial()
	default:
		p.term, err = m.program.Process(expression)
	}
	if err != nil {
		return process{}, err
	}
	return m.processOf(p.term, opts), nil
}

func (m *Model) processOf(term *ccs.Process, opts Options) process {
	return process{model: m, name: term.String(), term: term, opts: opts}
}

func (m *Model) stateNamed(name string) (lts.State, error) {
	l := m.system
	if l.Describe == nil {
		if s, err := strconv.ParseUint(strings.TrimSpace(name), 10, 32); err == nil && s < uint64(l.NumStates()) {
			return lts.State(s), nil
		}
		return 0, diag.Errorf(m.name, diag.Pos{}, "there is no state %q: this is an LTS, whose states are numbered from 0 to %d", text.Excerpt(name), l.NumStates()-1)
	}
	for s := range lts.State(l.NumStates()) {
		if l.Describe(s) == name {
			return s, nil
		}
	}
	return 0, diag.Errorf(m.name, diag.Pos{}, "this LTS has no state %q", text.Excerpt(name))
}

func (p process) timed() bool { return p.term != nil && p.term.Timed() }

// maxNameLength is the longest expression that can stand in a sentence.
const maxNameLength = 60

// called returns the process's name, or the stand-in if that is too long to read.
func (p process) called(standIn string) string {
	if p.term != nil && utf8.RuneCountInString(p.name) > maxNameLength {
		return standIn
	}
	if p.term != nil && len(splitOutsideBrackets(p.name, " +|")) > 1 {
		return "(" + p.name + ")"
	}
	return p.name
}

// pair looks both sides up. If time passes in one program, it passes in both.
func (m *Model) pair(pair Pair) (left, right process, err error) {
	if left, err = m.process(pair.Left, pair.Options); err != nil {
		return left, right, err
	}
	if right, err = cmp.Or(pair.RightModel, m).process(pair.Right, pair.Options); err != nil {
		return left, right, err
	}
	if left.term != nil && right.term != nil {
		left.term, right.term = ccs.Pair(left.term, right.term)
	}
	left.name, right.name = namesOf(left, right)
	return left, right, nil
}

// namesOf returns two names that differ.
func namesOf(left, right process) (string, string) {
	l, r := left.called("the left process"), right.called("the right process")
	switch {
	case l != r:
		return l, r
	case left.model.name != right.model.name:
		return left.model.name + ":" + l, right.model.name + ":" + r
	}
	return "the left " + l, "the right " + r
}

// space is a state space of a process, with the actions of Options.Tau hidden.
type space struct {
	*lts.LTS
	// limit, if set, is why some states are unexplored.
	limit error
	// reduced says that this is an equivalent system, whose runs are not the process's own.
	reduced bool
	// unmatched lists the names in Options.Tau that hid nothing.
	unmatched []string
}

// full returns the state space, or the part that is within the context's limits.
func (p process) full(ctx context.Context) (*space, error) {
	if p.term == nil {
		s := &space{LTS: p.model.system.From(p.state)}
		if s.Unexplored > 0 {
			s.limit = unexploredIn(p.model.name)
		}
		return s.hide(p.opts.Tau), nil
	}
	s, err := p.model.spaces.get(ctx, p.key(""), func() (*space, error) {
		return spaceOf(p.term.Explore(ctx, ccs.Options{Literal: p.opts.Literal}))
	})
	if err != nil {
		return nil, err
	}
	return s.hide(p.opts.Tau), nil
}

// spaceOf accepts the explored part that comes with a limit.
func spaceOf(l *lts.LTS, err error) (*space, error) {
	if err != nil && (l == nil || l.Unexplored == 0 || !isLimit(err)) {
		return nil, err
	}
	return &space{LTS: l, limit: err}, nil
}

// complete is full for those who cannot use a part.
func (p process) complete(ctx context.Context) (*space, error) {
	s, err := p.full(ctx)
	if err == nil && s.limit != nil {
		return nil, s.limit
	}
	return s, err
}

// upTo returns a state space that is equivalent to the process by the relation,
// by compositional minimization unless the full one is at hand.
func (p process) upTo(ctx context.Context, relation equiv.Relation) (*space, error) {
	if relation == "" || p.term == nil || p.opts.Literal || p.opts.NoCompose || p.model.spaces.has(p.key("")) {
		return p.full(ctx)
	}
	if p.model.spaces.has(p.key("").under(budget.From(ctx))) && !p.term.Finite(ctx) {
		// It was too much once, so it is explored no more, unless its parts are small.
		if s, err := p.reduce(atMost(ctx, secondProbe), relation); err == nil && s.limit == nil {
			return s, nil
		}
		return p.full(ctx)
	}
	return p.reduce(ctx, relation)
}

func (p process) reduce(ctx context.Context, relation equiv.Relation) (*space, error) {
	return p.model.spaces.get(ctx, p.key(relation), func() (*space, error) {
		h := newHider(p.opts.Tau)
		l, reduced, err := p.term.UpTo(ctx, relation, h.predicate())
		s, err := spaceOf(l, err)
		if err != nil {
			return nil, err
		}
		s.reduced, s.unmatched = reduced, h.unmatched()
		return s, nil
	})
}

func (p process) key(relation equiv.Relation) spaceKey {
	key := spaceKey{term: p.term.String(), timed: p.term.Timed(), literal: p.opts.Literal, relation: relation}
	if relation != "" {
		key.hidden = strings.Join(p.opts.Tau, "\x00")
	}
	return key
}

// unfold returns the process as a lazy system. It ignores Options.Literal and Options.Untimed.
func (p process) unfold() lts.System {
	if p.term == nil {
		return hideSteps(explored{p.model.system.From(p.state), unexploredIn(p.model.name)}, p.opts.Tau, p.silentText())
	}
	return hideSteps(p.term.System(), p.opts.Tau, p.silentText())
}

func (p process) silentText() string {
	switch {
	case p.term == nil:
		return p.model.system.Actions[lts.Tau]
	case p.model.format == PseuCo:
		return "τ"
	}
	return lts.TauName
}

// explored is an LTS as a System in which an unexplored state gives an error, and is no deadlock.
type explored struct {
	*lts.LTS
	limit error
}

func (e explored) Next(ctx context.Context, s lts.State) ([]lts.Step, error) {
	if !e.Explored(s) {
		return nil, e.limit
	}
	return e.LTS.Next(ctx, s)
}

func unexploredIn(file string) error {
	return budget.Exceeded("", "%s marks some of its states as not explored", file)
}
