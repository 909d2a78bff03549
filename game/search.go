package game

import "math"

// never is the number of rounds of a win that cannot be forced.
const never = math.MaxInt32

// bounds says that a player needs at least least rounds to leave the other
// without a move, and can do so within most. In the middle of a round, that round is not counted.
type bounds struct{ least, most int32 }

func unknown() bounds                { return bounds{0, never} }
func exactly(n int32) bounds         { return bounds{n, n} }
func (b bounds) exact() bool         { return b.least >= b.most }
func (b bounds) hopeless() bool      { return b.least == never }
func (b bounds) won() bool           { return b.most != never }
func (b bounds) and(c bounds) bounds { return bounds{max(b.least, c.least), min(b.most, c.most)} }

// decides reports whether b settles if k rounds are enough.
func (b bounds) decides(k int32) bool { return b.most <= k || b.least > k }

// sooner and later say which of two wins promises more to the winner, and to the loser.
func (b bounds) sooner(c bounds) bool {
	return b.most < c.most || (b.most == c.most && b.least < c.least)
}
func (b bounds) later(c bounds) bool {
	return b.least > c.least || (b.least == c.least && b.most > c.most)
}

// plusRound adds a round.
func (b bounds) plusRound() bounds {
	return bounds{min(b.least, never-1) + 1, min(b.most, never-1) + 1}
}

// search finds the fewest rounds in which the hero can leave the other player
// without a move.
//
// With single-step attacks, "the defender survives k rounds" is not transitive
// in the weak and branching games, so no partition holds the answer. This is an
// iterative-deepening search over positions, which remembers bounds for each and
// starts from those that the solution gives. Every bound is true at all times,
// so the search may stop whenever its fuel runs out.
type search struct {
	*scratch
	rules rules
	hero  Role
	// given returns what is known beforehand of a position that opens a round.
	given func(spot) (bounds, error)
	found map[key]bounds
	// highestGiven is the highest finite lower bound that given has returned.
	highestGiven int32
	fuel         int
	// tolerant takes a position whose moves cannot be computed as unknown.
	tolerant bool
	err      error
}

// probe is the depth at which within only looks up what is known.
const probe = -1

func (s *search) spent() bool { return s.fuel <= 0 || s.err != nil }

// solve deepens until the bounds meet or the fuel is gone.
func (s *search) solve(at spot) bounds {
	b := s.within(at, probe)
	for k := b.least; !b.exact() && k < b.most && k <= MaxMoves && !s.spent(); k = max(k+1, b.least) {
		b = b.and(s.within(at, k))
		if !b.exact() && s.closeGap(b.least) {
			b = b.and(s.within(at, k))
		}
	}
	return b
}

// closeGap finds positions that are hopeless. A lower bound n that the search
// found rests on others of at least n-1. So if no position has the bound j, those
// above j rest only on each other, and the hero can be kept among them for ever.
func (s *search) closeGap(below int32) bool {
	gap := s.highestGiven + 1
	if gap >= below {
		return false
	}
	s.fuel -= len(s.found) / 8
	taken := map[int32]bool{}
	for _, b := range s.found {
		taken[b.least] = true
	}
	for taken[gap] {
		gap++
	}
	if gap >= below {
		return false
	}
	for at, b := range s.found {
		if b.least > gap {
			s.found[at] = exactly(never)
		}
	}
	return true
}

func (s *search) known(at spot) bounds {
	if b, ok := s.found[at.key()]; ok {
		return b
	}
	b, err := s.given(at)
	if err != nil {
		s.err = err
		return unknown()
	}
	if !b.hopeless() {
		s.highestGiven = max(s.highestGiven, b.least)
	}
	return b
}

// within returns bounds that decide whether k rounds are enough, unless the fuel runs out.
func (s *search) within(at spot, k int32) bounds {
	if !at.opens() {
		return s.expand(at, k)
	}
	b := s.known(at)
	if b.decides(k) || s.spent() {
		return b
	}
	b = s.expand(at, k)
	b = b.and(s.known(at))
	s.found[at.key()] = b
	return b
}

func (s *search) expand(at spot, k int32) bounds {
	m, ok := s.menu(at)
	if !ok {
		return unknown()
	}
	mine := s.rules.mover(at) == s.hero
	if !at.opens() || len(m.options) == 0 {
		return s.choose(m, mine, k)
	}
	return s.choose(m, mine, k-1).plusRound()
}

func (s *search) menu(at spot) (menu, bool) {
	m, err := s.rules.menu(s.scratch, at)
	s.fuel -= m.cost()
	if stopped := s.ctx.Err(); stopped != nil {
		s.err = stopped
	} else if err != nil && !s.tolerant {
		s.err = err
	}
	return m, err == nil
}

// choose combines the bounds of the moves: the least if they are the hero's,
// else the greatest. It looks at what is known before it searches, and then
// begins with the move that looks best.
func (s *search) choose(m menu, mine bool, k int32) bounds {
	if k > probe && len(m.options) > 1 && m.options[0].to.phase != answering {
		b, best := s.combine(m, mine, probe, k)
		if b.decides(k) {
			return b
		}
		m.options[0], m.options[best] = m.options[best], m.options[0]
	}
	b, _ := s.combine(m, mine, k, k)
	return b
}

// combine searches each move to the depth, until one shows whether k rounds are
// enough. It also returns the move that looks best for the mover.
func (s *search) combine(m menu, mine bool, depth, k int32) (all bounds, best int) {
	if mine {
		all = exactly(never)
	}
	partial := m.cut
	var leader bounds
	for i, o := range m.options {
		settled := (mine && all.most <= k) || (!mine && all.least > k)
		if k > probe && (settled || s.spent()) {
			partial = true
			break
		}
		b := s.within(o.to, depth)
		if i == 0 || (mine && b.sooner(leader)) || (!mine && b.later(leader)) {
			best, leader = i, b
		}
		if mine {
			all = bounds{min(all.least, b.least), min(all.most, b.most)}
		} else {
			all = bounds{max(all.least, b.least), max(all.most, b.most)}
		}
	}
	if partial && mine {
		all.least = 0
	} else if partial {
		all.most = never
	}
	return all, best
}
