package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"lockstep/internal/text"
	"lockstep/verify"
)

func (a *app) infoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "info INPUT",
		Short: "Count states and labels, and find deadlocks and livelocks",
		Long: `Info describes the reachable states of a process. A deadlock is a state that can
never act again, and a livelock is a cycle of silent steps. The nearest of each
come with a shortest path.

` + inputHelp,
		Example: `  lockstep info examples/peterson.ccs:Peterson
  lockstep info --json system.aut.gz`,
		Args: expectInput(),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, cancel := a.job(cmd)
			defer cancel()
			model, req, err := a.loadInput(ctx, args[0])
			if err != nil {
				return err
			}
			info, err := model.Info(ctx, req)
			if err != nil {
				return err
			}
			a.printDiagnostics(info.Diagnostics)
			if a.json {
				a.printJSON(info)
			} else {
				a.printInfo(info)
			}
			if info.Limit != "" {
				fmt.Fprintln(a.stderr, "lockstep:", text.Printable(info.Limit))
				return exitUndecided
			}
			return nil
		},
	}
	a.addAnswerFlags(cmd)
	return cmd
}

// maxListedLabels bounds the text; --json lists all.
const maxListedLabels = 50

func (a *app) printInfo(info *verify.Info) {
	out := a.stdout
	part := ""
	if info.Limit != "" {
		part = " in the part that was explored"
	}
	fmt.Fprintf(out, "%s: %s%s\n", out.paint(bold, text.Printable(info.Process)), sizeText(info.Size), part)

	fmt.Fprintf(out, "\n%s\n", out.paint(bold, count(len(info.Labels), "label")))
	width := len(grouped(info.Transitions))
	for _, label := range info.Labels[:min(len(info.Labels), maxListedLabels)] {
		name := text.Printable(label.Action)
		if label.Silent {
			name += out.paint(faint, " (silent)")
		}
		fmt.Fprintf(out, "  %*s  %s\n", width, grouped(label.Transitions), name)
	}
	if more := len(info.Labels) - maxListedLabels; more > 0 {
		fmt.Fprintf(out, "  and %s more, which --json lists\n", grouped(more))
	}

	a.printFindings("deadlock", count(info.Deadlocks, "deadlock"), part, info.DeadlockPaths)
	a.printFindings("livelock", count(info.Livelocks, "state")+" in a livelock", part, info.LivelockPaths)
}

// maxListedPaths bounds the text; --json lists more.
const maxListedPaths = 3

func (a *app) printFindings(kind, heading, part string, paths []verify.Path) {
	if len(paths) == 0 {
		heading = "No " + kind
	}
	fmt.Fprintf(a.stdout, "\n%s%s\n", a.stdout.paint(bold, heading), part)
	for i, path := range paths[:min(len(paths), maxListedPaths)] {
		evidencePrinter{out: a.stdout, indent: 2, listed: longListing}.path(fmt.Sprintf("Run %d:", i+1), path)
	}
}
