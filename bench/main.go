// Command bench times whole runs of Lockstep, beside mCRL2's tools if they are on
// PATH, and prints Markdown tables. Run it from the repository's root:
//
//	go run ./bench [flags] [FILE.aut[.gz]...]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// bench holds the settings of a run.
type bench struct {
	lockstep string
	dir      string
	files    []string
	only     *regexp.Regexp
	runs     int
	cutoff   time.Duration
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	var b bench
	tables := flag.String("tables", "bisim,branching-bisim,weak-bisim,threads,scaling,ccs,small", "the tables to print")
	only := flag.String("only", "", "a regular expression for the rows to run")
	member := flag.String("print", "", `print a member of a family, such as "scheduler 15", and stop`)
	flag.StringVar(&b.lockstep, "lockstep", "", "the binary to time (default: build it)")
	flag.StringVar(&b.dir, "dir", "", "a folder that keeps the inputs for the next run (default: a temporary one)")
	flag.IntVar(&b.runs, "runs", 3, "runs of each command, of which the median counts")
	flag.DurationVar(&b.cutoff, "cutoff", time.Minute, "when to give up on the peer")
	flag.Parse()
	if *member != "" {
		return printMember(*member)
	}
	b.files = flag.Args()
	var err error
	if b.only, err = regexp.Compile(*only); err != nil {
		return err
	}
	if b.runs < 1 {
		return errors.New("-runs must be at least 1")
	}

	if b.dir == "" {
		if b.dir, err = os.MkdirTemp("", "lockstep-bench"); err != nil {
			return err
		}
		defer os.RemoveAll(b.dir)
	} else if err := os.MkdirAll(b.dir, 0o755); err != nil {
		return err
	}
	if b.lockstep == "" {
		b.lockstep = filepath.Join(b.dir, "lockstep")
		if output, err := exec.Command("go", "build", "-o", b.lockstep, "./cmd/lockstep").CombinedOutput(); err != nil {
			return fmt.Errorf("building lockstep: %w\n%s", err, output)
		}
	}
	for table := range strings.SplitSeq(*tables, ",") {
		if err := b.print(table); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) print(table string) error {
	fmt.Printf("\n### %s\n\n", table)
	switch table {
	case "bisim", "branching-bisim", "weak-bisim":
		return b.againstPeer(table)
	case "threads":
		return b.threads()
	case "scaling":
		return b.scaling()
	case "ccs":
		return b.fromCCS()
	case "small":
		return b.smallCheck()
	}
	return fmt.Errorf("no table is called %q", table)
}

func printRow(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func printHeader(cells ...string) {
	printRow(cells...)
	fmt.Printf("|---|%s\n", strings.Repeat("--:|", len(cells)-1))
}
