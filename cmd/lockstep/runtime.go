package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"lockstep/budget"
)

const (
	// startGCPercent puts the first collection off until the heap has 32 MB, so small jobs have none.
	startGCPercent = 800
	// steadyGCPercent is low because a large heap is flat arrays, which cost
	// nothing to mark, while each one freed early lowers the peak.
	steadyGCPercent = 50
	// runtimeMemory is allowed on top of the budget, for what no table accounts for.
	runtimeMemory = 64 << 20
)

// tuneRuntime fits the Go runtime to one batch job, unless the environment already does.
func tuneRuntime(limits budget.Limits) {
	if limits.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(limits.Threads)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limits.MaxMemory + limits.MaxMemory/8 + runtimeMemory)
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(startGCPercent)
		// The first collection frees this object.
		runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, steadyGCPercent)
	}
}
