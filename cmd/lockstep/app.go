package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"lockstep/budget"
	"lockstep/diag"
	"lockstep/equiv"
	"lockstep/verify"
)

// app holds the streams and the shared flags of one run.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	json    bool
	load    verify.LoadOptions
	options verify.Options
	limits  budget.Limits
	timeout time.Duration
}

func newApp() *app { return &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr} }

// exitCode is an error that ends the program with that code and no further message.
type exitCode int

const (
	exitFails     exitCode = 1
	exitBadInput  exitCode = 2
	exitUndecided exitCode = 3
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{Use: "lockstep", SilenceErrors: true, SilenceUsage: true}
	root.AddCommand(commands(a)...)
	return root
}

// addModelFlags adds the flags of every command that reads a model: --tau,
// --untimed, --from, --internal, --threads, --timeout, --max-states and so on.
func (a *app) addModelFlags(cmd *cobra.Command) {}

// job returns the command's context with the limits, the timeout and the progress display.
func (a *app) job(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	return context.WithCancel(budget.With(cmd.Context(), a.limits))
}

// relationFlags holds -e and -p.
type relationFlags struct{ equivalence, preorder string }

func addRelationFlags(cmd *cobra.Command) *relationFlags { return &relationFlags{} }

// chosen returns the relation, and whether its preorder is meant.
func (f *relationFlags) chosen() (equiv.Relation, bool, error) { return equiv.Bisim, false, nil }

// loadInput loads FILE or FILE:Process, and prints its warnings.
func (a *app) loadInput(ctx context.Context, arg string) (*verify.Model, verify.ProcessRequest, error) {
	return nil, verify.ProcessRequest{}, errors.New("not implemented")
}

// loadPair loads INPUT INPUT or FILE LEFT RIGHT, and prints their warnings.
func (a *app) loadPair(ctx context.Context, args []string) (*verify.Model, verify.Pair, error) {
	return nil, verify.Pair{}, errors.New("not implemented")
}

// printDiagnostics prints to standard error, each with its line and a caret.
func (a *app) printDiagnostics(list diag.List) {}

// writeFile replaces the file atomically with what write produces.
func (a *app) writeFile(path string, write func(io.Writer) error) error {
	return errors.New("not implemented")
}

// finish reports the error that a command returned, and gives the exit code.
func (a *app) finish(err error) int {
	if err == nil {
		return 0
	}
	fmt.Fprintln(a.stderr, "lockstep:", err)
	return int(exitBadInput)
}
