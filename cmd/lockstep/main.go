// Command lockstep decides whether two concurrent systems behave alike, shows
// why, and lets people play the answer out as a game.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// commands lists the subcommands in the order of the help text.
func commands(a *app) []*cobra.Command {
	return []*cobra.Command{}
}

func main() {
	os.Exit(run(os.Args[1:]))
}

func run(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	a := newApp()
	root := a.rootCommand()
	root.SetArgs(args)
	return a.finish(root.ExecuteContext(ctx))
}
