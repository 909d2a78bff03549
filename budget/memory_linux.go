package budget

import (
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// runtimeAddressSpace is roughly what the Go runtime reserves before it holds any data.
const runtimeAddressSpace = 1 << 30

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
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil {
		least = min(least, limit.Cur-min(limit.Cur/2, runtimeAddressSpace))
	}
	return int64(least)
})
