package hml_test

import (
	"context"
	"fmt"
	"log"

	"lockstep/hml"
	"lockstep/lts"
)

func machine() *lts.LTS {
	var b lts.Builder
	b.Add(0, "coin", 1)
	b.Add(1, "tea", 0)
	b.Add(1, "jam", 2)
	return b.Build(0)
}

func ExampleCheck() {
	f, err := hml.Parse("Alive max= <->tt and [-]Alive; Alive")
	if err != nil {
		log.Fatal(err)
	}
	l := machine()
	result, err := hml.Check(context.Background(), l, f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, l.Trace(result.Path.Steps))
	fmt.Println(result.Sentence)
	// Output:
	// fails [coin jam]
	// Alive fails: after coin jam, the process is deadlocked and <->tt fails.
}

func ExampleMax() {
	diverges := hml.Max("Diverges", func(x *hml.Formula) *hml.Formula { return hml.Diamond(hml.Strong("tau"), x) })
	fmt.Println(hml.Diamond(hml.Weak("coin"), hml.Not(diverges)))
	// Output:
	// Diverges max= <tau>Diverges;
	// <<coin>>not Diverges
}

func ExampleSolve() {
	f, err := hml.Parse("[coin][-]<coin>tt")
	if err != nil {
		log.Fatal(err)
	}
	game, err := hml.Solve(context.Background(), machine(), f)
	if err != nil {
		log.Fatal(err)
	}
	for p, ok := game.Start(), true; ok; p, ok = game.Best(p) {
		fmt.Println("state", p.State, "claims", p.Formula.Brief())
	}
	// Output:
	// state 0 claims [coin][-]<coin>tt
	// state 1 claims [-]<coin>tt
	// state 2 claims <coin>tt
}
