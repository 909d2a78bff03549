package game

import "slices"

// maxRaceRounds is as far as a race looks.
const maxRaceRounds = 64

// race searches the game as it is really played, where a repetition ends it and
// so the worth of a position depends on the way there. The longest resistance
// is then a longest path, which is NP-hard, so this is plain minimax with
// iterative deepening and little fuel.
type race struct {
	*scratch
	rules rules
	hero  Role
	// allowed, if set, keeps the hero to moves that are known to win.
	allowed func(spot) bool
	root    spot
	// preferred is an option of the root. The hero's opponent tries it first, so swapped has changed places with option 0.
	preferred, swapped int
	path               []spot
	onPath             map[spot]int
	menus              map[spot]menu
	fuel               int
}

// finish is what a race found.
type finish struct {
	// won says that the hero can force a win in so many rounds after any that has
	// begun. If not, the hero needs at least that many.
	won    bool
	rounds int32
	// choice is the mover's best option as far as the race saw.
	choice int
	// fair is false if some depth was passed over, so that a shorter win may exist.
	fair bool
}

func (f finish) advice(winner Role) advice {
	return advice{choice: f.choice, winner: winner, rounds: f.rounds, optimal: f.fair}
}

// race prepares a race that keeps to the preferred move unless it finds a better one.
func (a adviser) race(hero Role, allowed func(spot) bool, preferred int) *race {
	r := &race{
		scratch: a.scratch, rules: a.arena.rules, hero: hero, allowed: allowed,
		root: a.line.at, preferred: preferred, path: a.line.earlier(), onPath: map[spot]int{},
	}
	for i, at := range r.path {
		r.onPath[at] = i
	}
	m := a.menu
	if a.Turn() != hero {
		m.options = slices.Clone(m.options)
		m.options[0], m.options[preferred] = m.options[preferred], m.options[0]
		r.swapped = preferred
	}
	r.menus = map[spot]menu{r.root: m}
	return r
}

// run looks for a win in fewer than limit rounds. If it persists, each depth gets
// the whole fuel: then a win that an earlier race found is sure to be found
// again, as its proof is part of that one's.
func (r *race) run(limit int32, fuel int, persist bool) finish {
	f := finish{choice: r.preferred, fair: true}
	r.fuel = fuel
	for k := int32(0); k < min(limit, maxRaceRounds) && r.ctx.Err() == nil; k++ {
		if persist {
			r.fuel = fuel
		}
		won, choice := r.wins(r.root, k)
		if choice >= 0 && (won || r.fuel > 0) {
			f.choice = r.unswap(choice)
		}
		switch {
		case won:
			f.won, f.rounds = true, k
			return f
		case r.fuel <= 0 && !persist:
			return f
		case r.fuel <= 0:
			f.fair = false
		case f.fair:
			f.rounds = k + 1
		}
	}
	return f
}

func (r *race) unswap(choice int) int {
	switch choice {
	case 0:
		return r.swapped
	case r.swapped:
		return 0
	}
	return choice
}

// wins reports whether the hero can force a win within k rounds, and by which
// option the mover gets their way, if they do.
func (r *race) wins(at spot, k int32) (won bool, choice int) {
	if i, again := r.onPath[at]; again {
		return r.rules.cycleWinner(r.path[i:]) == r.hero, -1
	}
	m := r.menu(at)
	mine := r.rules.mover(at) == r.hero
	if len(m.options) == 0 {
		return !mine && !m.cut, -1
	}
	if at.opens() {
		if k == 0 {
			return false, -1
		}
		k--
		r.onPath[at] = len(r.path)
		r.path = append(r.path, at)
		defer r.retreat(at)
	}
	for i, o := range m.options {
		if r.fuel <= 0 {
			return false, -1
		}
		if _, again := r.onPath[o.to]; mine && !again && r.allowed != nil && !r.allowed(o.to) {
			continue
		}
		if won, _ := r.wins(o.to, k); won == mine {
			return won, i
		}
	}
	return !mine && !m.cut, -1
}

func (r *race) retreat(from spot) {
	delete(r.onPath, from)
	r.path = r.path[:len(r.path)-1]
}

func (r *race) menu(at spot) menu {
	m, known := r.menus[at]
	if !known {
		var err error
		if m, err = r.rules.menu(r.scratch, at); err != nil {
			m = menu{cut: true}
		}
		r.menus[at] = m
	}
	r.fuel -= m.cost()
	return m
}
