package budget

import (
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

const (
	// runtimeAddressSpace is roughly what the Go runtime reserves before it holds any data.
	runtimeAddressSpace = 5 << 28
	// spareAddressSpace is the most that is set aside for new threads and for holes in the heap.
	spareAddressSpace = 1 << 30
	// overhead is set aside for the runtime and for garbage, which matters under a small limit.
	overhead    = 256 << 20
	leastMemory = 16 << 20
)

// usableMemory is the least of the machine's memory, the container's and the process's.
var usableMemory = sync.OnceValue(func() int64 {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return assumedMemory
	}
	least := uint64(info.Totalram) * uint64(info.Unit) //nolint:unconvert // 32 bits on some systems
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path) // an absent file, like the word "max", is no number
		if n, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			least = min(least, n)
		}
	}
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil {
		least = min(least, limit.Cur)
	}
	least -= min(least/2, overhead)
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil {
		least = min(least, roomIn(limit.Cur, addressSpace()))
	}
	return int64(least)
})

// addressSpace is what the process has reserved so far, which is far more than it uses.
func addressSpace() uint64 {
	text, _ := os.ReadFile("/proc/self/statm") // an absent file is no number
	size, _, _ := strings.Cut(string(text), " ")
	pages, err := strconv.ParseUint(size, 10, 64)
	if err != nil {
		return runtimeAddressSpace
	}
	return pages * uint64(os.Getpagesize())
}

// roomIn is the data that fits under a limit on the address space, of which some is taken.
func roomIn(limit, taken uint64) uint64 {
	free := limit - min(limit, taken)
	return max(free-min(free/4*3, spareAddressSpace), leastMemory)
}
