package equiv_test

import (
	"compress/gzip"
	"fmt"
	"os"
	"strings"
	"testing"

	"lockstep/equiv"
	"lockstep/internal/ltstest"
	"lockstep/lts"
)

// The state spaces of mCRL2's industrial examples, with the sizes that mCRL2 reduces them to.
func TestIndustrialStateSpaces(t *testing.T) {
	table, err := os.ReadFile(ltstest.Shared(t, "bench/expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		if strings.Contains(cells[0], " ") {
			continue // a member of a family, left to the benchmark
		}
		file, err := os.Open(ltstest.Shared(t, "outside/lts/"+cells[0]+".aut.gz"))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		plain, err := gzip.NewReader(file)
		if err != nil {
			t.Fatal(err)
		}
		l, _, err := lts.ReadAut(t.Context(), cells[0], plain, lts.AutOptions{})
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprint(l.NumStates(), l.NumTransitions())
		for _, rel := range []equiv.Relation{equiv.Bisim, equiv.BranchingBisim, equiv.WeakBisim} {
			q, err := equiv.Minimize(t.Context(), l, rel)
			if err != nil {
				t.Fatal(err)
			}
			got += " " + fmt.Sprint(q.LTS.NumStates(), q.LTS.NumTransitions())
		}
		if want := strings.Join(cells[1:8], " "); !strings.HasPrefix(got, want+" ") {
			t.Errorf("%s: got the sizes %s, want %s", cells[0], got, want)
		}
	}
}
