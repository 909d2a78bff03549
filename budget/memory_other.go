//go:build !linux

package budget

func usableMemory() int64 { return assumedMemory }
