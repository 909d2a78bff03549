// Package pool runs a bounded number of jobs, so that long ones never hold up short ones.
//
// Nobody knows how long a job will take, so the pool is a multilevel feedback
// queue. Every job starts in the first lane. When it outlasts a lane's slice of
// time it moves to the next. If that lane is full, the job is cancelled and waits
// there to start afresh: a paused job would keep its memory. So a job waits only
// behind jobs of about its own length, and at most its slices are wasted.
package pool

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"lockstep/budget"
)

// Lanes is the number of lanes, each of which runs Config.Width jobs at once.
const Lanes = 3

// ErrBusy refuses a job for which there is no room, or was none for too long.
var ErrBusy = errors.New("the server is too busy: try again in a moment (--jobs raises the limit)")

// Config sizes a pool.
type Config struct {
	// Width is the number of jobs that each lane runs at once.
	Width int
	// Queue is the number of jobs that may wait for each lane.
	Queue int
	// Slices says how long a job stays in each lane but the last.
	Slices [Lanes - 1]time.Duration
	// Timeout bounds each run of a job, and each wait.
	Timeout time.Duration
}

// Pool is safe for concurrent use. It has no goroutines of its own.
type Pool struct {
	config Config
	lanes  [Lanes]lane
}

type lane struct {
	slots   chan struct{}
	waiting atomic.Int64
}

// New returns an idle pool.
func New(config Config) *Pool {
	p := &Pool{config: config}
	for i := range p.lanes {
		p.lanes[i].slots = make(chan struct{}, config.Width)
	}
	return p
}

// PanicError is a panic of a job.
type PanicError struct {
	Cause any
	Stack []byte
}

func (e *PanicError) Error() string { return fmt.Sprintf("panic: %v\n%s", e.Cause, e.Stack) }

// Protect calls work, and turns its panic into a *PanicError.
func Protect(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{Cause: cause, Stack: debug.Stack()}
		}
	}()
	return work()
}

// Run returns when the job has ended. The job must stop when its context does.
// It may be started more than once, though never twice at a time; only the last
// run counts. Waiting is reported as progress through the budget of ctx.
func (p *Pool) Run(ctx context.Context, job func(context.Context) error) error {
	for level := 0; ; {
		if err := p.enter(ctx, &p.lanes[level]); err != nil {
			return err
		}
		next, err := p.attempt(ctx, level, job)
		if next == 0 {
			return err
		}
		level = next
	}
}

func (p *Pool) enter(ctx context.Context, l *lane) error {
	if l.tryEnter() {
		return nil
	}
	defer l.waiting.Add(-1)
	ahead := l.waiting.Add(1) - 1
	if ahead >= int64(p.config.Queue) {
		return ErrBusy
	}
	budget.From(ctx).Report(budget.Progress{Phase: "waiting", Unit: "jobs", Done: ahead + int64(p.config.Width)})
	patience := time.NewTimer(p.config.Timeout)
	defer patience.Stop()
	select {
	case l.slots <- struct{}{}:
		return nil
	case <-patience.C:
		return ErrBusy
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (l *lane) tryEnter() bool {
	select {
	case l.slots <- struct{}{}:
		return true
	default:
		return false
	}
}

func (l *lane) leave() { <-l.slots }

// attempt runs a job that holds a slot of the given lane, and gives up its slot.
// It returns the lane in which to start again, or 0 if the job has ended.
func (p *Pool) attempt(ctx context.Context, level int, job func(context.Context) error) (next int, err error) {
	ctx, cancel := context.WithTimeout(ctx, p.config.Timeout)
	defer cancel()
	r := &run{pool: p, level: level, cancel: cancel}
	r.mu.Lock()
	r.startSlice()
	r.mu.Unlock()
	err = Protect(func() error { return job(ctx) })
	if r.finish() {
		// Even a result without an error may be one that the cancellation cut short.
		return r.level + 1, nil
	}
	return 0, err
}

// run is a job that is running, which a timer moves from lane to lane.
type run struct {
	pool   *Pool
	cancel context.CancelFunc

	mu                    sync.Mutex
	level                 int
	slice                 *time.Timer
	interrupted, finished bool
}

func (r *run) startSlice() {
	if r.level < Lanes-1 {
		r.slice = time.AfterFunc(r.pool.config.Slices[r.level], r.endSlice)
	}
}

func (r *run) endSlice() {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case r.finished:
	case r.pool.lanes[r.level+1].tryEnter():
		r.pool.lanes[r.level].leave()
		r.level++
		r.startSlice()
	default:
		r.interrupted = true
		r.cancel()
	}
}

func (r *run) finish() (interrupted bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.finished = true; r.slice != nil {
		r.slice.Stop()
	}
	r.pool.lanes[r.level].leave()
	return r.interrupted
}
