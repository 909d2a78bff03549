package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"lockstep/internal/families"
)

// generate returns the text of a member such as "scheduler 15".
func generate(member string) (text []byte, err error) {
	var family string
	var n int
	if _, err := fmt.Sscan(member, &family, &n); err != nil || n < 2 {
		return nil, fmt.Errorf("%q is not a family and a size of at least 2", member)
	}
	if source, found := families.CCS(family, n); found {
		return []byte(source), nil
	}
	if text, found := families.Aut(family, n); found {
		return text, nil
	}
	return nil, fmt.Errorf("no family is called %q", family)
}

func printMember(member string) error {
	text, err := generate(member)
	if err == nil {
		_, err = os.Stdout.Write(text)
	}
	return err
}

// cached returns the path of a file in the folder, which write fills if it is new.
func (b *bench) cached(name string, write func(io.Writer) error) (string, error) {
	path := filepath.Join(b.dir, strings.ReplaceAll(name, " ", "-"))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	file, err := os.Create(path + ".part")
	if err != nil {
		return "", err
	}
	defer file.Close()
	if err := write(file); err != nil {
		return "", fmt.Errorf("making %s: %w", name, err)
	}
	if err := file.Sync(); err != nil {
		return "", err
	}
	return path, os.Rename(file.Name(), path)
}

func outputOf(command ...string) func(io.Writer) error {
	return func(w io.Writer) error {
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Stdout, cmd.Stderr = w, os.Stderr
		return cmd.Run()
	}
}

// source writes a member in a child process. This one must stay small, since
// Linux counts its peak memory into that of every command it starts.
func (b *bench) source(member, extension string) (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	return b.cached(member+extension, outputOf(self, "-print", member))
}

// autFile returns a plain .aut file for a member of a family, or for a file.
func (b *bench) autFile(input string) (string, error) {
	if strings.HasSuffix(input, ".aut") {
		return input, nil
	}
	if strings.HasSuffix(input, ".gz") {
		return b.cached(rowName(input)+".aut", func(w io.Writer) error { return unpack(input, w) })
	}
	family, _, _ := strings.Cut(input, " ")
	if _, isCCS := families.CCS(family, 2); !isCCS {
		return b.source(input, ".aut")
	}
	model, err := b.source(input, ".ccs")
	if err != nil {
		return "", err
	}
	return b.cached(input+".aut", outputOf(b.lockstep, "lts", model+":Impl"))
}

func unpack(path string, w io.Writer) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	plain, err := gzip.NewReader(file)
	if err == nil {
		_, err = io.Copy(w, plain)
	}
	return err
}

func rowName(input string) string {
	return strings.TrimSuffix(strings.TrimSuffix(filepath.Base(input), ".gz"), ".aut")
}

type size struct{ states, transitions int }

func sizeOf(autFile string) (s size, err error) {
	file, err := os.Open(autFile)
	if err != nil {
		return s, err
	}
	defer file.Close()
	if _, err := fmt.Fscanf(file, "des (%d,%d,%d)", new(int), &s.transitions, &s.states); err != nil {
		return s, fmt.Errorf("the header of %s: %w", autFile, err)
	}
	return s, nil
}
