package lts

// Builder collects transitions in any order. Its zero value is ready for use.
type Builder struct {
	states  int
	actions actionTable
	sources []State
	labels  []Label
	targets []State
}

// AddState makes sure that s, and every state below it, exists.
func (b *Builder) AddState(s State) { b.states = max(b.states, int(s)+1) }

// Add adds a transition, and its states. The action "tau" is the silent one.
func (b *Builder) Add(from State, action string, to State) {
	b.AddState(max(from, to))
	b.sources = append(b.sources, from)
	b.labels = append(b.labels, b.actions.label(action))
	b.targets = append(b.targets, to)
}

// Build returns the system. Each state keeps its transitions in the order they were added.
func (b *Builder) Build(initial State) *LTS {
	b.AddState(initial)
	l := &LTS{
		Initial: initial,
		Offsets: make([]uint32, b.states+1),
		Labels:  make([]Label, len(b.labels)),
		Targets: make([]State, len(b.targets)),
		Actions: b.actions.texts(),
	}
	for _, s := range b.sources {
		l.Offsets[s]++
	}
	for s := range b.states {
		l.Offsets[s+1] += l.Offsets[s]
	}
	for i := len(b.sources) - 1; i >= 0; i-- {
		l.Offsets[b.sources[i]]--
		at := l.Offsets[b.sources[i]]
		l.Labels[at], l.Targets[at] = b.labels[i], b.targets[i]
	}
	return l
}
