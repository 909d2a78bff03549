package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"lockstep/internal/ltstest"
)

// TestTutorial saves the page's files and runs its console blocks. What a block
// shows must be part of the real output, however the lines are broken.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile(ltstest.Path("docs/tutorial.md"))
	if err != nil {
		t.Fatal(err)
	}
	dir, commands := t.TempDir(), 0
	save := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	flowed := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for i, block := range strings.Split(string(page), "```") {
		kind, text, _ := strings.Cut(block, "\n")
		if name, isFile := strings.CutPrefix(kind, "ccs "); isFile && i%2 == 1 {
			save(name, text)
		}
		if kind != "console" {
			continue
		}
		commands++
		line, want, _ := strings.Cut(text, "\n")
		line, file, redirected := strings.Cut(line, " > ")
		cmd := exec.Command("lockstep", strings.Fields(line)[2:]...)
		cmd.Dir = dir
		got, err := cmd.CombinedOutput()
		if code := cmd.ProcessState.ExitCode(); code != 0 && code != 1 || !strings.Contains(flowed(string(got)), flowed(want)) {
			t.Errorf("%s: %v\n%s", line, err, got)
		}
		if redirected {
			save(file, string(got))
		}
	}
	if commands == 0 {
		t.Error("the page has no console block")
	}
}
