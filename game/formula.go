package game

import (
	"context"
	"slices"

	"lockstep/hml"
	passes "lockstep/internal/graph"
	"lockstep/lts"
)

// claims has the rules of the formula game. A position is a state and a node.
// Negations and variables leave no choice, so a node stands for the whole chain
// of them down to the first operator that does.
type claims struct {
	board *board
	nodes []node
	// fixedPoints are outermost first.
	fixedPoints []*hml.Formula
}

// claim is a subformula, or its negation.
type claim struct {
	formula *hml.Formula
	negated bool
}

func (c claim) at(s lts.State) hml.Position {
	return hml.Position{State: s, Formula: c.formula, Negated: c.negated}
}

type node struct {
	claim
	// core is the end of the chain. It is a variable only if the chain is a circle.
	core  claim
	mover Role
	parts []int32
	// outermost is the index of the outermost fixed point on the chain, or never.
	// A cycle that it decides is won by keeper.
	outermost int
	keeper    Role
	// chain counts the negations and variables.
	chain int
	// cycles lists who owns a fixed point on some cycle that can be reached.
	cycles []Role
}

// Formula sets up the game in which the defender claims that the process
// satisfies the formula. If it is untimed, the steps labelled "1" are silent.
func Formula(ctx context.Context, process Process, formula *hml.Formula, untimed bool) (*Arena, error) {
	c := timeVisible
	if untimed {
		c = timeHidden
	}
	b, err := newBoard(ctx, c, process.System)
	if err != nil {
		return nil, err
	}
	g := &claims{board: b, fixedPoints: formula.FixedPoints()}
	if err := g.number(ctx, formula); err != nil {
		return nil, err
	}
	g.findCycles()
	a := &Arena{
		info:  g.info(process.name(), formula),
		board: b, rules: g, words: g, effort: usualEffort(),
		start: spot{at: [2]lts.State{b.start(0)}},
	}
	a.info.Start = g.position(a.start)
	if b.whole != nil {
		solved, err := hml.Solve(ctx, b.whole, formula)
		if err != nil {
			return nil, err
		}
		a.solution = newClaimsSolution(g, solved)
	}
	return a, nil
}

// number makes a node of every claim that play can reach, the root first.
func (g *claims) number(ctx context.Context, root *hml.Formula) error {
	rank := map[*hml.Formula]int{}
	for i, f := range g.fixedPoints {
		rank[f] = i
	}
	numbers := map[claim]int32{}
	numberOf := func(c claim) int32 {
		for c.formula.Op() == hml.OpNot {
			c = claim{c.formula.Parts()[0], !c.negated}
		}
		n, known := numbers[c]
		if !known {
			n = int32(len(g.nodes))
			numbers[c] = n
			g.nodes = append(g.nodes, newNode(c, rank))
		}
		return n
	}
	numberOf(claim{formula: root})
	for i := 0; i < len(g.nodes); i++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		core := g.nodes[i].core
		var parts []int32
		for _, part := range core.formula.Parts() {
			parts = append(parts, numberOf(claim{part, core.negated}))
		}
		g.nodes[i].parts = parts
	}
	return nil
}

func newNode(c claim, rank map[*hml.Formula]int) node {
	n := node{claim: c, core: c, outermost: never}
	passed := map[*hml.Formula]bool{}
	for isChained(n.core.formula) && !passed[n.core.formula] {
		f := n.core.formula
		passed[f] = true
		if f.Op() == hml.OpNot {
			n.core.negated = !n.core.negated
		} else if rank[f] < n.outermost {
			n.outermost, n.keeper = rank[f], Attacker
			if (f.Op() == hml.OpMax) != n.core.negated {
				n.keeper = Defender
			}
		}
		n.core.formula = f.Parts()[0]
	}
	n.chain, n.mover = len(passed), roleOf(n.core.at(0).Owner())
	return n
}

func isChained(f *hml.Formula) bool {
	return f.Op() == hml.OpNot || f.Op() == hml.OpMin || f.Op() == hml.OpMax
}

func (n *node) isModal() bool {
	op := n.core.formula.Op()
	return op == hml.OpDiamond || op == hml.OpBox
}

func roleOf(p hml.Player) Role {
	if p == hml.Attacker {
		return Attacker
	}
	return Defender
}

func (g *claims) findCycles() {
	offsets, targets := []uint32{0}, []uint32{}
	for _, n := range g.nodes {
		for _, part := range n.parts {
			targets = append(targets, uint32(part))
		}
		offsets = append(offsets, uint32(len(targets)))
	}
	components := passes.SilentComponents(offsets, make([]uint32, len(targets)), targets)
	members := make([][]*node, len(components.Cyclic))
	for i, c := range components.Of {
		members[c] = append(members[c], &g.nodes[i])
	}
	for c, nodes := range members {
		var owners []Role
		for _, n := range nodes {
			if components.Cyclic[c] && n.keeper != "" {
				owners = append(owners, n.keeper)
			}
			for _, part := range n.parts {
				owners = append(owners, g.nodes[part].cycles...)
			}
		}
		slices.Sort(owners)
		owners = slices.Clone(slices.Compact(owners))
		for _, n := range nodes {
			n.cycles = owners
		}
	}
}

func (g *claims) mover(s spot) Role { return g.nodes[s.node].mover }

func (g *claims) mayCycle(r Role, s spot) bool { return slices.Contains(g.nodes[s.node].cycles, r) }

func (g *claims) cycleWinner(cycle []spot) Role { return g.outermost(cycle).keeper }

func (g *claims) outermost(cycle []spot) *node {
	best := &g.nodes[cycle[0].node]
	for _, s := range cycle {
		if n := &g.nodes[s.node]; n.outermost < best.outermost {
			best = n
		}
	}
	return best
}

func (g *claims) menu(sc *scratch, s spot) (menu, error) {
	n := &g.nodes[s.node]
	if !n.isModal() {
		m := menu{options: make([]option, len(n.parts))}
		for i, part := range n.parts {
			m.options[i] = option{spot{at: s.at, node: part}, int32(i)}
		}
		return m, nil
	}
	w, err := sc.walk(walkKey{s.at[0], uint32(s.node)}, func() (*walk, error) {
		return follow(sc.ctx, g.board, s.at[0], g.route(n.core.formula.Modality()))
	})
	if err != nil {
		return menu{}, err
	}
	m := menu{options: make([]option, len(w.ends)), walk: w, cut: w.cut}
	for i, end := range w.ends {
		m.options[i] = option{spot{at: [2]lts.State{w.hops[end].state}, node: n.parts[0]}, end}
	}
	return m, nil
}

func (g *claims) route(m hml.Modality) route {
	r := route{least: 1, most: 1, weak: m.Weak, counts: func(label lts.Label) bool {
		return m.Matches(g.board.action(label), g.board.action(lts.Tau))
	}}
	if m.Delay != nil {
		// A delay of zero is no step at all, not even a silent one.
		r.least, r.most, r.orStay = max(m.Delay.Min, 1), m.Delay.Max, m.Delay.Min == 0
	} else if m.Weak && r.counts(lts.Tau) {
		r.least = 0
	}
	return r
}
