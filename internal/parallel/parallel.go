// Package parallel spreads loops over goroutines.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Ranges cuts 0..n into pieces of the given size and calls work on each, from
// at most that many threads. Worker numbers are below threads, and no two calls
// with one number overlap. A single piece runs on the caller's goroutine.
func Ranges(threads, n, size int, work func(worker, from, to int)) {
	if threads <= 1 || n <= size {
		for from := 0; from < n; from += size {
			work(0, from, min(from+size, n))
		}
		return
	}
	var next atomic.Int64
	drain := func(worker int) {
		for {
			from := int(next.Add(int64(size))) - size
			if from >= n {
				return
			}
			work(worker, from, min(from+size, n))
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(threads, (n+size-1)/size); worker++ {
		others.Go(func() { drain(worker) })
	}
	drain(0)
	others.Wait()
}

// Stage is one worker of a Pipeline, with buffers of its own.
type Stage interface {
	// Take claims the next piece, and reports whether there was one. Calls do not overlap.
	Take() (bool, error)
	// Work processes the piece, beside other workers.
	Work()
	// Deliver hands over the result. Calls do not overlap, and come in the order of Take.
	Deliver() error
}

// Pipeline processes a stream of pieces in parallel, but keeps their order. It
// returns the error of the earliest piece that has one.
func Pipeline(ctx context.Context, threads int, newStage func() Stage) error {
	var (
		taking sync.Mutex
		last   = make(chan struct{}) // closed when the latest piece has been delivered
	)
	close(last)
	group, ctx := errgroup.WithContext(ctx)
	for range max(threads, 1) {
		stage := newStage()
		group.Go(func() error {
			for ctx.Err() == nil {
				taking.Lock()
				more, err := stage.Take()
				turn, done := last, make(chan struct{})
				last = done
				taking.Unlock()
				if more && err == nil {
					stage.Work()
				}
				select {
				case <-turn:
				case <-ctx.Done():
					return ctx.Err()
				}
				if more && err == nil {
					err = stage.Deliver()
				}
				if err != nil {
					return err
				}
				close(done)
				if !more {
					return nil
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}
