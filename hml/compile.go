package hml

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lockstep/budget"
	"lockstep/diag"
	"lockstep/internal/graph"
	"lockstep/lts"
)

const (
	// maxUnrolled bounds the steps of time that the delays of one formula spell out.
	maxUnrolled = 100_000
	// alwaysUnrolled is the widest range of delays that never becomes a fixed point.
	alwaysUnrolled = 1000
	// bytesPerPart is about what a part of a formula takes when it is compiled.
	bytesPerPart = 300
)

type nodeKind uint8

const (
	// junctionNode looks at its parts in the same state.
	junctionNode nodeKind = iota
	// stepNode looks at its part after one step.
	stepNode
	// closureNode looks at its part after any number of silent steps. Over the
	// components of the silent steps it is not recursive, so weak modalities
	// need neither saturation nor a fixed point that might alternate.
	closureNode
)

// node is an operator of a formula in negation normal form.
type node struct {
	kind nodeKind
	// all says that everything looked at must hold, not just something.
	all    bool
	parts  []uint32
	labels labelSet
	// formula is the part that this node stands for, negated or not. It is nil
	// for the inner nodes of a modality, which lead on to its operand.
	formula *Formula
	negated bool
	operand uint32
	// rank is 0 but for a fixed point; a lower one is further out.
	rank     int
	greatest bool
	priority uint32
}

// position asks whether a node holds in a state.
type position struct {
	node  uint32
	state lts.State
}

const (
	// unknownNode stands for all that follows an unexplored state.
	unknownNode = 0
	rootNode    = 1
)

// program is a formula compiled for one system.
type program struct {
	l       *lts.LTS
	limits  budget.Limits
	outline *outline
	nodes   []node
	// entries has the node of each part of the outline, then that of its negation.
	entries [][2]uint32
	// blocks are the components of the nodes: each cyclic one is a recursion.
	blocks                     graph.Components
	blockOffsets, blockMembers []uint32
	recursive, alternating     bool
	silent                     *silentComponents
}

type compiler struct {
	*program
	finder   labelFinder
	pending  []uint32
	unrolled int64
}

func compile(ctx context.Context, l *lts.LTS, f *Formula) (*program, error) {
	p := &program{l: l, limits: budget.From(ctx), outline: outlineOf(f)}
	if err := p.withinLimits(ctx, bytesPerPart*int64(len(p.outline.parts))); err != nil {
		return nil, err
	}
	if _, misuses := p.outline.negations(); misuses != nil {
		return nil, diag.Errorf("", diag.Pos{}, "%s", misuses[0].message())
	}
	p.nodes = make([]node, rootNode, rootNode+usualNodes(p.outline.parts))
	p.entries = make([][2]uint32, len(p.outline.parts))
	c := compiler{program: p, finder: newLabelFinder(l.Actions)}
	for c.entry(f, false); len(c.pending) > 0; {
		next := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		if err := c.fill(next); err != nil {
			return nil, err
		}
	}
	for rank, point := range p.outline.fixedPoints() {
		for _, id := range p.entries[p.outline.number[point]] {
			if id != unknownNode {
				p.nodes[id].rank, p.nodes[id].greatest = rank+1, (point.op == OpMax) != p.nodes[id].negated
			}
		}
	}
	p.findBlocks()
	return p, ctx.Err()
}

// usualNodes counts the nodes of parts that are not also negated and have no delay.
func usualNodes(parts []*Formula) int {
	nodes := len(parts)
	for _, part := range parts {
		if part.steps != nil && part.steps.Weak {
			nodes += 3
		}
	}
	return nodes
}

func index(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (c *compiler) entry(f *Formula, negated bool) uint32 {
	id := &c.entries[c.outline.number[f]][index(negated)]
	if *id == unknownNode {
		*id = c.add(node{formula: f, negated: negated})
		c.pending = append(c.pending, *id)
	}
	return *id
}

func (c *compiler) add(n node) uint32 {
	c.nodes = push(c.nodes, n)
	return uint32(len(c.nodes) - 1)
}

// universal reports whether the claim is about all parts or steps, so that the attacker chooses.
func universal(f *Formula, negated bool) bool {
	return (f.op == OpTrue || f.op == OpAnd || f.op == OpBox) != negated
}

func (c *compiler) fill(id uint32) error {
	f, negated := c.nodes[id].formula, c.nodes[id].negated
	n := node{all: universal(f, negated), parts: make([]uint32, len(f.parts))}
	for i, part := range f.parts {
		n.parts[i] = c.entry(part, negated != (f.op == OpNot))
	}
	if f.steps != nil {
		operand, m := n.parts[0], modality{c, c.finder.set(f.steps), n.all, f.steps.Weak}
		switch {
		case f.steps.Delay != nil:
			if err := m.delay(*f.steps.Delay, n.parts); err != nil {
				return err
			}
		case m.weak:
			// A closure forgets its state and meets itself again, which a move of the game must not.
			n.parts[0] = c.add(m.step(operand))
		default:
			n = m.step(operand)
		}
		n.operand = operand
	}
	n.formula, n.negated = f, negated
	c.nodes[id] = n
	return nil
}

// modality makes the nodes of one diamond or box.
type modality struct {
	*compiler
	labels    labelSet
	all, weak bool
}

func (m modality) node(kind nodeKind, parts ...uint32) node {
	return node{kind: kind, all: m.all, parts: parts, labels: m.labels}
}

// step returns the first node of one step that leads on to then.
func (m modality) step(then uint32) node {
	if !m.weak {
		return m.node(stepNode, then)
	}
	silent := m.labels.has(lts.Tau)
	if silent && !m.labels.except && len(m.labels.sorted) == 1 {
		return m.node(closureNode, then)
	}
	middle := m.add(m.node(stepNode, m.add(m.node(closureNode, then))))
	if silent {
		middle = m.add(m.node(junctionNode, then, middle))
	}
	return m.node(closureNode, middle)
}

// delay puts the delay's steps in front of the one node in operand.
func (m modality) delay(d Delay, operand []uint32) error {
	then, width := operand[0], d.Max-d.Min
	// What time can reach at all, it reaches within as many steps as there are states.
	if states := int64(m.l.NumStates()); width > max(states, alwaysUnrolled) {
		loop := m.add(node{})
		again := m.add(m.step(loop))
		m.nodes[loop] = node{all: m.all, parts: []uint32{then, again}, rank: math.MaxInt, greatest: m.all}
		operand[0], width = loop, 0
	} else {
		width = min(width, states+1)
	}
	if m.unrolled += min(d.Min, maxUnrolled+1) + width; m.unrolled > maxUnrolled {
		return budget.Exceeded("", "the delays of the formula add up to more than %d steps of time", maxUnrolled)
	}
	for range width {
		operand[0] = m.add(m.node(junctionNode, then, m.add(m.step(operand[0]))))
	}
	for range d.Min {
		operand[0] = m.add(m.step(operand[0]))
	}
	return nil
}

func (p *program) findBlocks() {
	offsets, targets := make([]uint32, 1, len(p.nodes)+1), []uint32(nil)
	for i := range p.nodes {
		targets = append(targets, p.nodes[i].parts...)
		offsets = append(offsets, uint32(len(targets)))
	}
	p.blocks = graph.SilentComponents(offsets, make([]uint32, len(targets)), targets)
	p.blockOffsets, p.blockMembers = p.blocks.Members()
	for b, cyclic := range p.blocks.Cyclic {
		if cyclic {
			p.recursive = true
			p.prioritise(p.block(uint32(b)))
		}
	}
}

func (p *program) block(b uint32) []uint32 {
	return p.blockMembers[p.blockOffsets[b]:p.blockOffsets[b+1]]
}

// prioritise gives greatest fixed points even priorities and least ones odd,
// rising outwards. All other nodes share the lowest.
func (p *program) prioritise(block []uint32) {
	points := slices.DeleteFunc(slices.Clone(block), func(id uint32) bool { return p.nodes[id].rank == 0 })
	slices.SortStableFunc(points, func(a, b uint32) int { return cmp.Compare(p.nodes[b].rank, p.nodes[a].rank) })
	priority := uint32(index(!p.nodes[points[0]].greatest))
	for _, id := range block {
		p.nodes[id].priority = priority
	}
	for _, id := range points {
		if p.nodes[id].greatest != (priority%2 == 0) {
			priority, p.alternating = priority+1, true
		}
		p.nodes[id].priority = priority
	}
}

func (p *program) start() position { return position{rootNode, p.l.Initial} }

// silentComponents are the states that can silently reach each other.
type silentComponents struct {
	of, offsets, states []uint32
}

func (c *silentComponents) around(s lts.State) []lts.State {
	return c.states[c.offsets[c.of[s]]:c.offsets[c.of[s]+1]]
}

func (p *program) silentComponents() *silentComponents {
	if p.silent == nil {
		components := graph.SilentComponents(p.l.Offsets, p.l.Labels, p.l.Targets)
		p.silent = &silentComponents{of: components.Of}
		p.silent.offsets, p.silent.states = components.Members()
	}
	return p.silent
}

// silentBytes is the memory that silentComponents takes, if the formula needs them.
func (p *program) silentBytes() int64 {
	if slices.ContainsFunc(p.nodes, func(n node) bool { return n.kind == closureNode }) {
		return 24 * int64(p.l.NumStates())
	}
	return 0
}

func (p *program) checkMemory(bytes int64) error {
	return p.limits.CheckMemory("checking the formula", bytes)
}

func (p *program) withinLimits(ctx context.Context, bytes int64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return p.checkMemory(bytes)
}
