// Package parallel spreads loops over goroutines.
package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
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
	var others errgroup.Group
	for worker := 1; worker < min(threads, (n+size-1)/size); worker++ {
		others.Go(guarded(func() error { drain(worker); return nil }))
	}
	drain(0)
	_ = wait(&others)
}

// crash carries a worker's panic to the caller's goroutine, where a server can recover from it.
type crash struct{ error }

func guarded(work func() error) func() error {
	return func() (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = crash{fmt.Errorf("%v\n%s", cause, debug.Stack())}
			}
		}()
		return work()
	}
}

func wait(group *errgroup.Group) error {
	err := group.Wait()
	if errors.As(err, new(crash)) {
		panic(err)
	}
	return err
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
		var turn, done chan struct{}
		take := func() (bool, error) {
			taking.Lock()
			defer taking.Unlock()
			turn, done = last, make(chan struct{})
			last = done
			return stage.Take()
		}
		group.Go(guarded(func() error {
			for ctx.Err() == nil {
				more, err := take()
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
		}))
	}
	return wait(group)
}
