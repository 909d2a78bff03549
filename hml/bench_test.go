package hml

import (
	"testing"

	"lockstep/lts"
)

// grid is the interleaving of six cycles of ten steps, half of them silent: a
// million states and six million transitions.
func grid() *lts.LTS {
	var b lts.Builder
	for s := range lts.State(1_000_000) {
		for unit := lts.State(1); unit < 1_000_000; unit *= 10 {
			digit := s / unit % 10
			action := [...]string{"a", "tau", "b", "tau"}[digit%4]
			if s == 999_999 {
				action = "bad"
			}
			b.Add(s, action, s-digit*unit+(digit+1)%10*unit)
		}
	}
	return b.Build(0)
}

func BenchmarkCheck(b *testing.B) {
	l := grid()
	for _, c := range [][2]string{
		{"invariant", "X max= <->tt and [-]X; X"},
		{"violation", "X max= [bad]ff and [-]X; X"},
		{"weak", "X max= <<a>>X and [[b]]X; X"},
		{"lasso", "X min= <bad>tt or [-]X; X"},
		{"alternating", "X max= Y; Y min= [a]X and [-a]Y; X"},
	} {
		f := must(Parse(c[1]))(b)
		b.Run(c[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(Check(background, l, f))(b)
			}
		})
	}
}

func BenchmarkDeepFormula(b *testing.B) {
	l, f := chain(100_000, "a"), True()
	for range 100_000 {
		f = Diamond(Strong("a"), f)
	}
	for b.Loop() {
		must(Decide(background, l, f))(b)
	}
}
