package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"
)

// job is a command to time.
type job struct {
	command []string
	// output is removed before each run, so that freeing it is not timed.
	output   string
	exitCode int
	cutoff   time.Duration
}

type measure struct {
	seconds, megabytes float64
	cutOff             bool
}

func (m measure) time() string {
	switch {
	case m.cutOff:
		return fmt.Sprintf("> %.0f s", m.seconds)
	case m.seconds < 0.1:
		return fmt.Sprintf("%.1f ms", 1000*m.seconds)
	}
	return fmt.Sprintf("%.2f s", m.seconds)
}

func (m measure) memory() string {
	if m.cutOff {
		return "–"
	}
	return fmt.Sprintf("%.0f MB", m.megabytes)
}

func (j job) runOnce() (measure, error) {
	ctx := context.Background()
	if j.cutoff > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, j.cutoff)
		defer cancel()
	}
	if err := os.RemoveAll(j.output); err != nil {
		return measure{}, err
	}
	cmd := exec.CommandContext(ctx, j.command[0], j.command[1:]...)
	start := time.Now()
	said, err := cmd.CombinedOutput()
	elapsed := time.Since(start)
	if ctx.Err() != nil {
		return measure{seconds: j.cutoff.Seconds(), cutOff: true}, nil
	}
	if cmd.ProcessState.ExitCode() != j.exitCode {
		return measure{}, fmt.Errorf("%v should exit with %d: %w\n%s", j.command, j.exitCode, err, said)
	}
	return measure{seconds: elapsed.Seconds(), megabytes: peakMegabytes(cmd.ProcessState)}, nil
}

// inTurn runs the jobs round by round, so that a slow spell of the machine hits
// all alike, and returns their medians. A job that was cut off is not repeated.
func inTurn(rounds int, jobs ...job) ([]measure, error) {
	seconds, megabytes := make([][]float64, len(jobs)), make([][]float64, len(jobs))
	medians := make([]measure, len(jobs))
	for range rounds {
		for i, j := range jobs {
			if medians[i].cutOff {
				continue
			}
			m, err := j.runOnce()
			if err != nil {
				return nil, err
			}
			seconds[i], megabytes[i] = append(seconds[i], m.seconds), append(megabytes[i], m.megabytes)
			if medians[i] = m; !m.cutOff {
				medians[i] = measure{seconds: median(seconds[i]), megabytes: median(megabytes[i])}
			}
		}
	}
	return medians, nil
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}
