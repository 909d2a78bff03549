package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/equiv"
	"lockstep/internal/text"
	"lockstep/verify"
)

func (a *app) spectrumCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "spectrum PAIR",
		Short: "Compare two processes by every relation at once",
		Long: `Spectrum decides every equivalence, and every preorder in both directions. It
marks the finest equivalences that hold, and explains the coarsest that fail.
The exit code is 0, or 3 if a limit left a relation undecided.

` + pairHelp + "\n" + inputHelp,
		Example: `  lockstep spectrum examples/peterson.ccs Peterson Spec
  lockstep spectrum --json left.aut right.aut`,
		Args: expectPair(),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, cancel := a.job(cmd)
			defer cancel()
			model, pair, err := a.loadPair(ctx, args)
			if err != nil {
				return err
			}
			spectrum, err := model.Spectrum(ctx, pair)
			if err != nil {
				return err
			}
			a.printDiagnostics(spectrum.Diagnostics)
			if a.json {
				a.printJSON(spectrum)
			} else {
				a.printSpectrum(spectrum)
			}
			if spectrum.Limit != "" {
				return exitUndecided
			}
			return nil
		},
	}
	a.addAnswerFlags(cmd)
	return cmd
}

func (a *app) printSpectrum(s *verify.Spectrum) {
	out := a.stdout
	fmt.Fprintf(out, "Left is %s, right is %s.\n\n", text.Printable(s.Left), text.Printable(s.Right))
	fmt.Fprintln(out, out.paint(bold, fmt.Sprintf("%-21s%-5s%-5s%s", "relation", "==", "<=", ">=")))
	for _, info := range equiv.Relations() {
		row := fmt.Sprintf("%-21s", info.Name)
		for _, column := range []map[equiv.Relation]*bool{s.Equivalent, s.Included, s.Includes} {
			row += a.spectrumCell(column, info.Name)
		}
		if slices.Contains(s.Finest, info.Name) {
			row += "finest that holds"
		}
		if slices.ContainsFunc(s.Coarsest, func(c verify.Comparison) bool { return c.Relation == info.Name }) {
			row += "coarsest that fails"
		}
		fmt.Fprintln(out, strings.TrimRight(row, " "))
	}
	printer := evidencePrinter{out: out, left: s.Left, right: s.Right}
	for _, failed := range s.Coarsest {
		fmt.Fprintln(out)
		out.sentence("", 0, failed.Summary)
		printer.print(failed.Evidence)
	}
	if s.Limit != "" {
		fmt.Fprintln(out)
		printer.field("Limit:", s.Limit)
	}
}

func (a *app) spectrumCell(column map[equiv.Relation]*bool, relation equiv.Relation) string {
	holds, applies := column[relation]
	switch {
	case !applies:
		return "     "
	case holds == nil:
		return a.stdout.paint(yellow, "?") + "    "
	case *holds:
		return a.stdout.paint(green, "yes") + "  "
	}
	return a.stdout.paint(red, "no") + "   "
}
