package game

import (
	"fmt"
	"strings"

	"lockstep/equiv"
	"lockstep/lts"
)

// duelWords narrates a duel.
type duelWords struct {
	duel
	board *board
}

func sideName(side uint8) Side {
	if side == 0 {
		return Left
	}
	return Right
}

// attackText is the action of the attack that led to s.
func (d duelWords) attackText(s spot) string {
	return d.board.stepText(s.before[s.side], s.label, s.at[s.side])
}

func (d duelWords) position(s spot) Position {
	p := Position{Left: d.board.text(s.at[0]), Right: d.board.text(s.at[1])}
	if !s.opens() {
		p.Attack = &Attack{
			Side:   sideName(s.side),
			Source: d.board.text(s.before[s.side]),
			Action: d.attackText(s),
			Target: d.board.text(s.at[s.side]),
		}
	}
	return p
}

func (d duelWords) record(s spot, m menu, o option) Record {
	r := Record{By: d.mover(s)}
	side := 1 - s.side
	switch {
	case s.phase == opening:
		side = o.to.side
		r.Kind, r.Action = AttackMove, d.attackText(o.to)
	case s.phase == answering:
		r.Kind, r.Action = AnswerMove, d.attackText(s)
		if o.to.phase == choosing {
			r.Via = d.board.text(m.walk.before(o.index))
		}
	case o.index == continueChoice:
		r.Kind = ContinueMove
	default:
		r.Kind = RewindMove
	}
	r.Side, r.Target = sideName(side), d.board.text(o.to.at[side])
	return r
}

func (d duelWords) move(s spot, m menu, o option) Move {
	r := d.record(s, m, o)
	move := Move{Kind: r.Kind, Side: r.Side, Action: r.Action, Target: r.Target, Path: []Step{}}
	switch r.Kind {
	case AttackMove:
		move.Path = append(move.Path, Step{r.Action, r.Target})
	case AnswerMove:
		move.Path = m.walk.steps(d.board, o.index)
	default:
		verb := "go on from"
		if r.Kind == RewindMove {
			verb = "go back to"
		}
		move.Text = fmt.Sprintf("%s %s against %s", verb, d.board.text(o.to.at[0]), d.board.text(o.to.at[1]))
		return move
	}
	move.Text = string(r.Side) + ": " + pathText(move.Path, r.Via, r.Target)
	return move
}

// pathText writes a path as its arrows and its target, with long runs of one action counted.
func pathText(path []Step, via, target string) string {
	if len(path) == 0 {
		return "stay at " + target
	}
	if via != "" {
		last := len(path) - 1
		return pathText(path[:last], "", via) + " " + pathText(path[last:], "", target)
	}
	var b strings.Builder
	for i := 0; i < len(path); {
		run := 1
		for i+run < len(path) && path[i+run].Action == path[i].Action {
			run++
		}
		if run > 3 {
			fmt.Fprintf(&b, "-%s-> (%d times) ", path[i].Action, run)
		} else {
			b.WriteString(strings.Repeat("-"+path[i].Action+"-> ", run))
		}
		i += run
	}
	return b.String() + target
}

func (d duelWords) prompt(s spot) string {
	switch {
	case s.phase == choosing:
		return "The attacker must choose: go on from the states after the two steps, or go back to the states just before them."
	case s.phase == answering:
		action := d.attackText(s)
		return fmt.Sprintf("The defender must answer %s on the %s, with %s.", action, sideName(1-s.side), d.wanted(s.label, action))
	case d.sides == 1:
		return "The attacker must make one step on the left."
	}
	return "The attacker must make one step, on the left or on the right."
}

// wanted describes the paths that answer an action.
func (d duelWords) wanted(label lts.Label, action string) string {
	switch {
	case !d.weak:
		return "one " + action + " step"
	case label == lts.Tau:
		return "any number of " + d.board.clock.silentSteps() + ", or none"
	case d.branching:
		return fmt.Sprintf("any number of %s and then one %s step", d.board.clock.silentSteps(), action)
	}
	return fmt.Sprintf("one %s step and any number of %s before and after it", action, d.board.clock.silentSteps())
}

func (c clock) silentSteps() string {
	switch c {
	case timeHidden:
		return "silent steps or steps of time"
	case timeAlone:
		return "steps of time"
	}
	return "silent steps"
}

func (d duelWords) stuck(s spot) (Ending, string) {
	switch {
	case s.phase == answering && d.weak:
		return Stuck, fmt.Sprintf("The %s side cannot do %s, even after %s.", sideName(1-s.side), d.attackText(s), d.board.clock.silentSteps())
	case s.phase == answering:
		return Stuck, fmt.Sprintf("The %s side cannot do %s.", sideName(1-s.side), d.attackText(s))
	case d.sides == 1:
		return Stuck, "The left side has no step to attack with."
	}
	return Stuck, "Neither side has a step to attack with."
}

func (d duelWords) repeated([]spot) string {
	return "This pair of states has come up before, so the attacker is getting nowhere."
}

// info describes the game, all but its start.
func (d duelWords) info(relation equiv.Relation, left, right string) Info {
	info := Info{Kind: BisimulationGame, Relation: string(relation), Untimed: d.board.clock != timeVisible, Left: left, Right: right}
	adjective, adverb := "strong", "strongly"
	if d.branching {
		adjective, adverb = "branching", "branching"
	} else if relation.Info().Weak {
		adjective, adverb = "weak", "weakly"
	}
	proviso := ""
	if info.Untimed {
		adjective, proviso = "untimed "+adjective, " if time is not observed"
	}
	info.Claim = fmt.Sprintf("%s and %s are %s bisimilar%s.", left, right, adverb, proviso)
	attack := "In each round the attacker makes one step, on the left or on the right."
	if d.sides == 1 {
		info.Kind = SimulationGame
		info.Claim = fmt.Sprintf("%s is %s simulated by %s%s.", left, adverb, right, proviso)
		attack = "In each round the attacker makes one step on the left."
	}
	info.Title = fmt.Sprintf("%s %s game", capital(adjective), info.Kind)
	info.Rules = append([]string{attack}, d.answerRules()...)
	info.Rules = append(info.Rules, "A player who cannot move loses.", "If a round ends in a pair of states that has come up before, the defender wins.")
	return info
}

func (d duelWords) answerRules() []string {
	silent := d.board.clock.silentSteps()
	switch {
	case d.branching:
		return []string{
			"The defender answers on the other side with any number of " + silent + " and then a step with the same action. A silent attack may also be answered by staying put.",
			"If the defender made more than one step, the attacker chooses: go on from the states after the two matching steps, or go back to the states just before them.",
		}
	case d.weak:
		return []string{"The defender answers on the other side with the same action, and any number of " + silent + " before and after it. An attack with such a step may also be answered by staying put."}
	}
	return []string{"The defender answers on the other side with one step that has the same action."}
}

// capital starts one of this package's own words with a capital.
func capital(s string) string { return strings.ToUpper(s[:1]) + s[1:] }
