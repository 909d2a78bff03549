package game

import (
	"fmt"

	"lockstep/hml"
	"lockstep/lts"
)

// text shows a claim, and a variable with what it stands for.
func (c claim) text() string {
	f := c.formula
	variable := f.Op() == hml.OpMin || f.Op() == hml.OpMax
	if c.negated {
		f = hml.Not(f)
	}
	switch {
	case !variable:
		return f.Brief()
	case c.negated:
		return fmt.Sprintf("%s, where %s", f.Brief(), claim{formula: c.formula}.text())
	case f.Op() == hml.OpMin:
		return f.Brief() + " min= " + f.Parts()[0].Brief()
	}
	return f.Brief() + " max= " + f.Parts()[0].Brief()
}

func (g *claims) position(s spot) Position {
	return Position{Left: g.board.text(s.at[0]), Formula: g.nodes[s.node].text()}
}

func (g *claims) record(s spot, _ menu, o option) Record {
	n := &g.nodes[s.node]
	r := Record{By: n.mover, Kind: PickMove, Side: Left, Target: g.board.text(o.to.at[0])}
	if n.isModal() {
		r.Kind = StepMove
		return r
	}
	r.Formula, r.Operand = g.nodes[o.to.node].text(), int(o.index)+1
	return r
}

func (g *claims) move(s spot, m menu, o option) Move {
	move := Move{Kind: PickMove, Side: Left, Target: g.board.text(o.to.at[0]), Path: []Step{}, Formula: g.nodes[o.to.node].text()}
	if !g.nodes[s.node].isModal() {
		move.Text = "pick " + move.Formula
		return move
	}
	move.Kind, move.Path = StepMove, m.walk.steps(g.board, o.index)
	move.Text = pathText(move.Path, "", move.Target)
	move.Action = g.board.action(lts.Tau)
	for i := o.index; i > 0; i = m.walk.hops[i].parent {
		if label := m.walk.hops[i].label; label != lts.Tau {
			move.Action = g.board.action(label)
		}
	}
	return move
}

func (g *claims) prompt(s spot) string {
	n := &g.nodes[s.node]
	aim := "holds"
	if n.mover == Attacker {
		aim = "fails"
	}
	switch {
	case n.isModal():
		return fmt.Sprintf("The %s must make %s, to a state where this %s: %s", n.mover, n.wanted(), aim, g.nodes[n.parts[0]].text())
	case isChained(n.core.formula):
		return fmt.Sprintf("The %s must unfold %s.", n.mover, n.core.formula.Brief())
	}
	return fmt.Sprintf("The %s must pick a part of the formula that %s in this state.", n.mover, aim)
}

// wanted describes the paths of a modality.
func (n *node) wanted() string {
	m := n.core.formula.Modality()
	steps := "one step with " + m.String()
	switch {
	case m.Delay != nil && m.Delay.Max == 1 && m.Delay.Min == 1:
		steps = "one step of time"
	case m.Delay != nil && m.Delay.Min == m.Delay.Max:
		steps = fmt.Sprintf("%d steps of time", m.Delay.Min)
	case m.Delay != nil:
		steps = fmt.Sprintf("%d to %d steps of time", m.Delay.Min, m.Delay.Max)
	case m.Except && len(m.Actions) == 0:
		steps = "one step of any kind"
	case m.Except:
		steps = "one step with anything but " + hml.Strong(m.Actions...).String()
	}
	if m.Weak {
		return "a weak move (" + steps + "; silent steps are free)"
	}
	return steps
}

func (g *claims) stuck(s spot) (Ending, string) {
	n := &g.nodes[s.node]
	switch {
	case n.isModal():
		return Stuck, fmt.Sprintf("The %s needs %s, and there is none.", n.mover, n.wanted())
	case n.mover == Attacker:
		return Constant, "The formula has come down to tt, which holds everywhere."
	}
	return Constant, "The formula has come down to ff, which holds nowhere."
}

func (g *claims) repeated(cycle []spot) string {
	n := g.outermost(cycle)
	f := g.fixedPoints[n.outermost]
	kind := "a greatest one"
	if f.Op() == hml.OpMin {
		kind = "a least one"
	}
	if (f.Op() == hml.OpMax) != (n.keeper == Defender) {
		kind += " that is negated"
	}
	return fmt.Sprintf("This position has come up before, and the outermost fixed point on the way round is %s, %s.", f.Brief(), kind)
}

// info describes the game, all but its start.
func (g *claims) info(process string, formula *hml.Formula) Info {
	info := Info{Kind: FormulaGame, Title: "Formula game", Untimed: g.board.clock != timeVisible, Left: process}
	info.Formula, info.Definitions = formula.Text()
	info.Claim = fmt.Sprintf("%s satisfies %s.", process, formula.Brief())
	info.Rules = []string{
		`At "and" the attacker picks a part, and at "or" the defender does.`,
		"At a box [a] the attacker makes a matching step, and at a diamond <a> the defender does. A weak modality allows silent steps before and after.",
		`A variable stands for its definition, and under "not" the players change places.`,
		"A player who cannot move loses. The defender wins at tt, and the attacker at ff.",
		"If a position comes up again, the outermost fixed point on the way round decides: a greatest one (max=) for the defender, a least one (min=) for the attacker.",
	}
	return info
}
