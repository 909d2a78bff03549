package mem

import (
	"syscall"
	"unsafe"
)

func adviseHugePages(bytes []byte) {
	// Rounding outwards stays inside the Go heap, which is mapped in aligned steps of 4 MB.
	start := uintptr(unsafe.Pointer(&bytes[0]))
	from, to := start&^(hugePage-1), (start+uintptr(len(bytes))+hugePage-1)&^(hugePage-1)
	// It is only advice: a refusal changes nothing.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
}
