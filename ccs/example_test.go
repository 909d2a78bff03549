package ccs_test

import (
	"context"
	"fmt"
	"log"

	"lockstep/ccs"
	"lockstep/equiv"
	"lockstep/lts"
)

func initial(source string) *ccs.Process {
	program, problems := ccs.Parse("example.ccs", []byte(source))
	if program == nil {
		log.Fatal(problems)
	}
	process, err := program.Initial()
	if err != nil {
		log.Fatal(err)
	}
	return process
}

func ExampleProcess_Explore() {
	buffer := initial(`
		Left = in.'pass.Left;
		Right = pass.'out.Right;
		Main = (Left | Right) \ {pass};`)
	l, err := buffer.Explore(context.Background(), ccs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for state := range lts.State(l.NumStates()) {
		for label, target := range l.Steps(state) {
			fmt.Println(state, l.Actions[label], target, l.StateText(target))
		}
	}
	// Output:
	// 0 in 1 ('pass.Left | Right) \ {pass}
	// 1 tau 2 (Left | 'out.Right) \ {pass}
	// 2 in 3 ('pass.Left | 'out.Right) \ {pass}
	// 2 'out 0 Main
	// 3 'out 1 ('pass.Left | Right) \ {pass}
}

func ExampleProcess_UpTo() {
	// The full state space has more than 2^100 states.
	clocks := initial(`
		Clock(i) = tau.tick(i).Clock(i);
		Main = par i: 1..100 . Clock(i);`)
	l, reduced, err := clocks.UpTo(context.Background(), equiv.WeakBisim, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(reduced, l.NumStates(), l.NumTransitions())
	// Output: true 1 100
}

func ExampleProcess_Derive() {
	derivations, err := initial(`Main = (a.b.0 | 'a.0) \ {a};`).Derive(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(derivations[0].Proof.Text())
	// Output:
	// Main  --tau-->  (b.0 | 0) \ {a}   [Const: Main = (a.b.0 | 'a.0) \ {a}]
	// └─ (a.b.0 | 'a.0) \ {a}  --tau-->  (b.0 | 0) \ {a}   [Res]
	//    └─ a.b.0 | 'a.0  --tau-->  b.0 | 0   [Com]
	//       ├─ a.b.0  --a-->  b.0   [Act]
	//       └─ 'a.0  --'a-->  0   [Act]
}
