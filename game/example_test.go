package game_test

import (
	"context"
	"fmt"
	"log"

	"lockstep/equiv"
	"lockstep/game"
	"lockstep/lts"
)

// The computer plays both roles on two vending machines, one of which chooses for you.
func Example() {
	var fair, unfair lts.Builder
	fair.Add(0, "coin", 1)
	fair.Add(1, "tea", 0)
	fair.Add(1, "coffee", 0)
	unfair.Add(0, "coin", 1)
	unfair.Add(0, "coin", 2)
	unfair.Add(1, "tea", 0)
	unfair.Add(2, "coffee", 0)

	ctx := context.Background()
	arena, err := game.Compare(ctx,
		game.Process{Name: "Fair", System: fair.Build(0)},
		game.Process{Name: "Unfair", System: unfair.Build(0)}, equiv.Bisim, false)
	if err != nil {
		log.Fatal(err)
	}
	play, err := arena.Start(ctx)
	for err == nil && play.Turn() != "" {
		var hint game.Hint
		if hint, err = play.Hint(ctx); err == nil {
			fmt.Println(play.Turn(), hint.Move.Text)
			play, err = play.Move(ctx, hint.Move.ID)
		}
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(play.State().Prompt)
	// Output:
	// attacker left: -coin-> 1
	// defender right: -coin-> 1
	// attacker left: -coffee-> 0
	// The attacker wins. The right side cannot do coffee.
}
