package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// TestLibraryManual builds the program of docs/library.md as a module of its own.
func TestLibraryManual(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	block := func(language string) string {
		_, rest, _ := strings.Cut(read("docs/library.md"), "```"+language+"\n")
		content, _, _ := strings.Cut(rest, "```")
		return content
	}
	dir := t.TempDir()
	for name, content := range map[string]string{
		"main.go": block("go"),
		"go.mod":  strings.Replace(block("go.mod"), "../lockstep", strconv.Quote(root), 1),
		"go.sum":  read("go.sum"),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", "run", "-mod=mod", ".")
	cmd.Dir, cmd.Stderr, cmd.Env = dir, &stderr, append(os.Environ(), "GOWORK=off")
	if output, err := cmd.Output(); err != nil || string(output) != block("text") {
		t.Errorf("it printed %q, want %q (%v)\n%s", output, block("text"), err, &stderr)
	}
}
