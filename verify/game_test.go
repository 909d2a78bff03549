package verify

import (
	"context"
	"strings"
	"testing"
	"time"

	"lockstep/equiv"
	"lockstep/game"
)

// wantFavourite plays a few rounds between two computers, who must agree with the verdict throughout.
func wantFavourite(t *testing.T, m *Model, req GameRequest, holds bool) {
	t.Helper()
	want := pick(holds, game.Defender, game.Attacker)
	play := got(got(m.Game(t.Context(), req))(t).Start(t.Context()))(t)
	for play.Turn() != "" && play.Ply() < 6 {
		hint := got(play.Hint(t.Context()))(t)
		if hint.Winner != want {
			t.Fatalf("%+v: %+v, want the %s", req, hint, want)
		}
		play = got(play.Move(t.Context(), hint.Move.ID))(t)
	}
	if play.Winner() == want.Other() {
		t.Errorf("%+v: %s", req, play.State().Prompt)
	}
}

func TestGamesOfTheReferencePrograms(t *testing.T) {
	for _, file := range []string{"ccs-programs.jsonl", "timed-programs.jsonl"} {
		eachCase(t, file, func(t *testing.T, c referenceProgram) {
			m := load(t, "case.ccs", c.Source)
			for _, v := range c.Verdicts {
				if game.CheckRelation(v.Relation) == nil && v.Preorder == v.Relation.Info().Preorder {
					pair := Pair{Left: "P", Right: "Q", Options: Options{Untimed: v.Untimed}}
					wantFavourite(t, m, GameRequest{Pair: pair, Relation: v.Relation}, v.Holds)
				}
			}
			for _, f := range c.Formulas {
				wantFavourite(t, m, GameRequest{Process: "P", Formula: f.Definitions + f.Formula}, f.Holds)
			}
		})
	}
}

// A stored game may be taken up again under other limits.
func TestGameReplaysWhetherOrNotItIsSolved(t *testing.T) {
	source := readFile(t, "../examples/peterson.ccs")
	req := GameRequest{Pair: Pair{Left: "Peterson", Right: "Spec", Options: Options{Tau: []string{"exit1"}}}, Relation: "branching"}
	play := got(got(load(t, "a.ccs", source).Game(t.Context(), req))(t).Start(t.Context()))(t)
	for play.Turn() != "" {
		play = got(play.Move(t.Context(), got(play.Hint(t.Context()))(t).Move.ID))(t)
	}
	lazy := got(load(t, "a.ccs", source).Game(limitedTo(t, 10), req))(t)
	want, again := play.State(), got(lazy.Replay(t.Context(), play.Records(0)))(t).State()
	if want.Lookahead || !again.Lookahead || want.Winner != game.Attacker || again.Prompt != want.Prompt {
		t.Errorf("solved: %+v\nlazy: %+v", want, again)
	}
}

func TestGameGoesOnWhenSolvingRunsOutOfTime(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	end, _ := ctx.Deadline()
	p := got(load(t, "a.ccs", "P = a.P;").process("P", Options{}))(t)
	arena := got(arenaOf(ctx, []process{p, p}, func(ctx context.Context, sides []game.Process) (*game.Arena, error) {
		if deadline, _ := ctx.Deadline(); deadline.Before(end) {
			return nil, context.DeadlineExceeded
		}
		return game.Compare(ctx, sides[0], sides[1], equiv.Bisim, false)
	}))(t)
	if !got(arena.Start(ctx))(t).State().Lookahead {
		t.Error("the game claims to be solved")
	}
}

func TestBadGameRequests(t *testing.T) {
	m := load(t, "a.ccs", "P = a.P;")
	for want, req := range map[string]GameRequest{
		"no game for":      {Relation: equiv.Failures},
		"unknown relation": {Relation: "alike"},
		"equivalence only": {Relation: equiv.Bisim, Preorder: true},
		"needs a formula":  {Process: "P"},
		"not on both":      {Pair: Pair{Left: "P"}, Formula: "tt"},
		"X is not defined": {Formula: "X"},
		"Y is not defined": {Formula: "X max= Y; X"},
		"Q":                {Pair: Pair{Left: "P", Right: "Q"}},
	} {
		if _, err := m.Game(t.Context(), req); diagnosticsOf(err) == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
