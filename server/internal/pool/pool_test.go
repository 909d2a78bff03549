package pool

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"lockstep/budget"
)

// The tests run on synctest's clock, which also fails them if a goroutine is left.

func newPool(queue int) *Pool {
	return New(Config{Width: 2, Queue: queue, Slices: [...]time.Duration{100 * time.Millisecond, time.Second}, Timeout: time.Hour})
}

func taking(d time.Duration) func(context.Context) error {
	return func(ctx context.Context) error {
		select {
		case <-time.After(d):
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

const forever = 1000 * time.Hour

func TestEndlessJobsHoldUpNoShorterOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newPool(100)
		ctx, cancel := context.WithCancel(t.Context())
		var running atomic.Int64
		var jobs sync.WaitGroup
		for range 20 {
			jobs.Go(func() {
				err := p.Run(ctx, func(ctx context.Context) error {
					defer running.Add(-1)
					if running.Add(1) > 2*Lanes {
						t.Error("too many jobs run at once")
					}
					return taking(forever)(ctx)
				})
				if !errors.Is(err, context.Canceled) {
					t.Errorf("an endless job gave %v", err)
				}
			})
		}
		time.Sleep(time.Minute)
		for _, length := range []time.Duration{time.Millisecond, 900 * time.Millisecond} {
			start := time.Now()
			if err := p.Run(ctx, taking(length)); err != nil || time.Since(start) != length {
				t.Errorf("a job of %v took %v, and gave %v", length, time.Since(start), err)
			}
		}
		cancel()
		jobs.Wait()
		for i := range p.lanes {
			if n := len(p.lanes[i].slots); n != 0 {
				t.Errorf("lane %d keeps %d slots", i, n)
			}
		}
	})
}

func TestAnInterruptedRunDoesNotCount(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newPool(100)
		var jobs sync.WaitGroup
		var runs atomic.Int64
		for range 6 {
			jobs.Go(func() {
				finished := false
				err := p.Run(t.Context(), func(ctx context.Context) error {
					runs.Add(1)
					finished = taking(5*time.Second)(ctx) == nil
					return nil
				})
				if err != nil || !finished {
					t.Errorf("the job gave %v, finished: %v", err, finished)
				}
			})
		}
		if jobs.Wait(); runs.Load() == 6 {
			t.Error("no job was started again")
		}
	})
}

func TestAFullQueueRefusesAndWaitingIsReported(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newPool(1)
		var waiting atomic.Int64
		ctx := budget.With(t.Context(), budget.Limits{Progress: func(budget.Progress) { waiting.Add(1) }})
		var jobs sync.WaitGroup
		for range 3 {
			jobs.Go(func() { _ = p.Run(ctx, taking(time.Millisecond)) })
		}
		synctest.Wait()
		if err := p.Run(ctx, taking(0)); !errors.Is(err, ErrBusy) || waiting.Load() != 1 {
			t.Errorf("got %v, with %d waiting", err, waiting.Load())
		}
		jobs.Wait()
	})
}

func TestTimeoutsAndPanicsFreeTheirSlots(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newPool(0)
		for range 5 {
			if err := p.Run(t.Context(), taking(forever)); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("an endless job gave %v", err)
			}
			if err := p.Run(t.Context(), func(context.Context) error { panic("oops") }); !errors.As(err, new(*PanicError)) {
				t.Errorf("a panic gave %v", err)
			}
		}
	})
}
