package ltstest

import (
	"bufio"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"pgregory.net/rapid"
)

// Check is rapid.Check with a fixed seed, unless -rapid.seed gives another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Path returns the path of a file, given from the root of the repository.
func Path(fromRoot string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", fromRoot)
}

// Shared returns the path of a file in the optional folder "shared" beside the
// repository, which holds other people's models, and skips the test without it.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := Path(filepath.Join("..", "shared", name))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is absent", path)
	}
	return path
}

// Cases reads a file of testdata/cases that has one JSON value on each line.
func Cases[T any](t testing.TB, name string) []T {
	t.Helper()
	file, err := os.Open(Path(filepath.Join("testdata", "cases", name)))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var cases []T
	for decoder := json.NewDecoder(bufio.NewReader(file)); decoder.More(); {
		var next T
		if err := decoder.Decode(&next); err != nil {
			t.Fatal(err)
		}
		cases = append(cases, next)
	}
	if len(cases) == 0 {
		t.Fatalf("%s has no cases", name)
	}
	return cases
}
