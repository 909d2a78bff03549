package ltstest

import (
	"math/rand/v2"

	"lockstep/lts"
)

// Twins makes a large random system of 2·half states, in which s and s+half are bisimilar.
func Twins(seed uint64, half, degree int) *lts.LTS {
	random := rand.New(rand.NewPCG(seed, 0))
	n := lts.State(half)
	var b lts.Builder
	b.AddState(2*n - 1)
	for s := range n {
		for range 1 + random.IntN(degree) {
			action, target := actions[random.IntN(len(actions))], random.Uint32N(n)
			b.Add(s, action, target+n*random.Uint32N(2))
			b.Add(s+n, action, target+n*random.Uint32N(2))
		}
	}
	return b.Build(0)
}
