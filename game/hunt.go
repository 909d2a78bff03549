package game

// hunt is a search from the position of a play, in which the hero must keep
// clear of the earlier positions. Its bounds are those of that position.
type hunt struct {
	*search
	bounds
	play *Play
}

// failed reports whether the hero has lost.
func (h *hunt) failed() bool { return h.hopeless() && !h.rules.mayCycle(h.hero, h.play.line.at) }

// best returns the move that the bounds make look best for the mover.
func (h *hunt) best() int {
	_, choice := h.combine(h.play.menu, h.play.Turn() == h.hero, probe, probe)
	return choice
}

func (a adviser) huntFrom(hero Role, fuel int, given func(spot) (bounds, error)) *hunt {
	earlier := setOf(a.line.earlier())
	s := &search{
		scratch: a.scratch, rules: a.arena.rules, hero: hero, fuel: fuel,
		found: map[key]bounds{}, tolerant: a.arena.solution == nil,
		given: func(at spot) (bounds, error) {
			if earlier[at.key()] {
				return exactly(never), nil
			}
			return given(at)
		},
	}
	return &hunt{s, s.solve(a.line.at), a.Play}
}

// hunt searches a solved game for the hero, who is the favourite.
func (a adviser) hunt(hero Role, fuel int) (*hunt, error) {
	reduced, project, err := a.arena.solution.reduced(a.ctx)
	if err != nil {
		return nil, err
	}
	root, usual := project(a.line.at), fuel <= a.effort.rounds
	afresh := &search{
		scratch: &scratch{ctx: a.ctx}, rules: reduced, hero: hero, fuel: fuel, found: map[key]bounds{},
		given: func(at spot) (bounds, error) { return a.arena.rounds(a.scratch, hero, at) },
	}
	if usual && a.arena.shared.isAbandoned(root) {
		afresh.fuel /= 100
	}
	b := afresh.solve(root)

	// A line that takes no more than floor rounds passes only positions that take
	// fewer, so none of the earlier ones.
	floor := int32(never)
	for _, at := range a.line.earlier() {
		depth := int32(probe)
		if b.won() {
			depth = b.most - 1
		}
		floor = min(floor, afresh.within(project(at), depth).least)
	}
	if afresh.err != nil {
		return nil, afresh.err
	}
	a.arena.shared.add(root, b.exact() || a.skim, afresh.found)
	if !b.exact() && usual {
		fuel /= 100
	}
	h := a.huntFrom(hero, fuel, func(at spot) (bounds, error) {
		b := afresh.known(project(at))
		if b.most > floor {
			b.most = never
		}
		return b, afresh.err
	})
	return h, h.err
}

// rounds returns what the arena knows of how soon the hero wins from a position of the reduced game.
func (a *Arena) rounds(sc *scratch, hero Role, at spot) (bounds, error) {
	b, err := a.solution.rounds(sc.ctx, hero, at)
	if err != nil || b.exact() {
		return b, err
	}
	if found, ok := a.shared.get(at); ok {
		return found, nil
	}
	return b, nil
}
