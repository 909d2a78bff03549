package budget

import "testing"

func TestRoomUnderALimitOnAddressSpace(t *testing.T) {
	const mb = 1 << 20
	for _, c := range []struct{ limit, taken, want uint64 }{
		{2048 * mb, 1600 * mb, 112 * mb},
		{16384 * mb, 1600 * mb, 13760 * mb},
		{1024 * mb, 1600 * mb, leastMemory},
	} {
		if got := roomIn(c.limit, c.taken); got != c.want {
			t.Errorf("%d MB of which %d are taken: got %d MB, want %d", c.limit/mb, c.taken/mb, got/mb, c.want/mb)
		}
	}
}
