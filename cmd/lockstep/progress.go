package main

import (
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"lockstep/budget"
)

// progressDelay keeps the display from flickering during short work.
const progressDelay = 500 * time.Millisecond

// progress shows one line about the current phase, once the program has been silent for a while.
type progress struct {
	mu          sync.Mutex
	out         io.Writer
	silentSince time.Time
	bar         *progressbar.ProgressBar
	last        budget.Progress
}

func newProgress(out io.Writer) *progress { return &progress{out: out, silentSince: time.Now()} }

func (p *progress) show(now budget.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Since(p.silentSince) < progressDelay {
		return
	}
	if p.bar == nil || now.Phase != p.last.Phase || now.Total != p.last.Total {
		p.erase()
		p.bar = p.newBar(now.Total)
	}
	p.last = now
	description := now.Phase
	if now.Total == 0 {
		description += ": " + grouped(int(now.Done)) + " " + now.Unit
	} else {
		// A bar that has been full shows no more.
		now.Done = min(now.Done, now.Total-1)
	}
	p.bar.Describe(description)
	_ = p.bar.Set64(now.Done)
}

func (p *progress) newBar(total int64) *progressbar.ProgressBar {
	if total == 0 {
		total = -1
	}
	return progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(p.out),
		progressbar.OptionSetWidth(24),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSetSpinnerChangeInterval(0))
}

// clear makes room for other output.
func (p *progress) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	p.silentSince = time.Now()
}

func (p *progress) erase() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
