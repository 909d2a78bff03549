package game

import (
	"context"
	"slices"
)

func (s *duelSolution) plan(ctx context.Context, p *Play) (choice int, sure bool, err error) {
	at := p.line.at
	if !at.opens() {
		if choice, err = s.lowerChoice(ctx, p.menu); err != nil {
			return 0, false, err
		}
		at = p.menu.options[choice].to
	}
	now, err := s.scheme(ctx, at)
	if err != nil {
		return 0, false, err
	}
	if p.line.at.opens() {
		choice = slices.IndexFunc(p.menu.options, func(o option) bool { return o.to == now.first })
	}
	sure, err = s.allAbove(ctx, p.line.earlier(), now)
	return choice, sure, err
}

// lowerChoice ends a round of the branching game. On a tie it goes on, as the scheme expects.
func (s *duelSolution) lowerChoice(ctx context.Context, m menu) (choice int, err error) {
	lowest := int32(never)
	for i, o := range m.options {
		level, err := s.level(ctx, o.to)
		if err != nil {
			return 0, err
		}
		if level < lowest {
			choice, lowest = i, level
		}
	}
	return choice, nil
}

// allAbove reports whether the scheme cannot lead back to any of the positions.
func (s *duelSolution) allAbove(ctx context.Context, earlier []spot, now scheme) (bool, error) {
	for _, at := range earlier {
		level, err := s.level(ctx, at)
		then := scheme{level: level}
		if err == nil && level == now.level {
			then, err = s.scheme(ctx, at)
		}
		if err != nil || then.compare(now) <= 0 {
			return false, err
		}
	}
	return true, nil
}
