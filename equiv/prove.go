package equiv

import (
	"context"
	"slices"

	"lockstep/budget"
	"lockstep/internal/steps"
	"lockstep/internal/witness"
	"lockstep/lts"
)

// Prove returns a witness of the claim, or a *Rejection if the claim is false.
// Both systems must be fully explored.
func Prove(ctx context.Context, left, right *lts.LTS, claim Claim) (*Witness, error) {
	rel := claim.Relation
	question := Question{Relation: rel, Preorder: claim.Preorder}
	if err := question.validate(); err != nil {
		return nil, err
	}
	if left.Unexplored+right.Unexplored > 0 {
		return nil, budget.Exceeded(budget.FlagMaxStates, "a witness needs both systems fully explored")
	}
	j, err := join(ctx, left, right)
	if err != nil {
		return nil, err
	}
	classes, err := j.modulo(ctx, firstLayer(rel))
	if err != nil {
		return nil, err
	}
	f := witness.File{Relation: string(rel), Preorder: claim.Preorder, Hidden: slices.Clone(claim.Hidden), Untimed: claim.Untimed,
		States: [2]uint32{uint32(left.NumStates()), uint32(right.NumStates())}}
	if rel.Info().Preorder {
		err = j.addPairs(ctx, &f, rel, question.goal())
	} else {
		err = j.addGroups(ctx, &f, rel)
	}
	if err != nil {
		return nil, err
	}
	block := classes.partition.Block
	for i, side := range [][]uint32{block[:f.States[0]], block[f.States[0]:]} {
		starts, members := steps.Group(side, classes.partition.Count)
		for class := range classes.partition.Count {
			f.Classes[i].Add(members[starts[class]:starts[class+1]]...)
		}
	}
	return &Witness{f}, nil
}

func falseClaim() error { return &Rejection{"the comparison does not hold, so it has no witness"} }

func (j *joined) addGroups(ctx context.Context, f *witness.File, rel Relation) error {
	if why, err := j.bisimilar(ctx, rel, [2]string{}); err != nil {
		return err
	} else if why != nil {
		return falseClaim()
	}
	if q := j.quotients[basis(rel)]; q != nil && q.finer != nil {
		starts, members := steps.Group(q.partition.Block, q.partition.Count)
		for group := range q.partition.Count {
			if classes := members[starts[group]:starts[group+1]]; len(classes) > 1 {
				f.Groups.Add(classes...)
			}
		}
	}
	return nil
}

func (j *joined) addPairs(ctx context.Context, f *witness.File, rel Relation, g goal) error {
	s, err := j.searcher(ctx, rel, [2]string{})
	if s == nil {
		return err
	}
	if _, isGame := gameOf(rel); !isGame {
		return s.addInclusion(ctx, f, g)
	}
	for _, side := range g.sides() {
		if err := s.addSimulation(ctx, f, side); err != nil {
			return err
		}
	}
	return nil
}

func (s *searcher) addSimulation(ctx context.Context, f *witness.File, side Side) error {
	game, _ := s.newGame()
	states := from(side, s.pair).States
	if defends, err := game.Defends(ctx, states[0], states[1]); err != nil {
		return err
	} else if !defends {
		return falseClaim()
	}
	pairs, err := game.Pairs(ctx, states[0], states[1])
	for _, pair := range pairs {
		f.Pairs = append(f.Pairs, [2]uint32{s.class(pair[0]), s.class(pair[1])})
	}
	return err
}

func (s *searcher) addInclusion(ctx context.Context, f *witness.File, g goal) error {
	result, err := s.traces(ctx, g, 0)
	if result.Counterexample != nil {
		return falseClaim()
	}
	if err != nil {
		return err
	}
	written := map[uint32]uint32{}
	result.Pairs(func(state lts.State, set uint32, members []lts.State) {
		if _, ok := written[set]; !ok {
			written[set] = uint32(f.Sets.Len())
			classes := make([]lts.State, len(members))
			for i, member := range members {
				classes[i] = s.class(member)
			}
			slices.Sort(classes)
			f.Sets.Add(classes...)
		}
		f.Pairs = append(f.Pairs, [2]uint32{s.class(state), written[set]})
	})
	return nil
}
