package steps

// Key is three numbers, such as two states and a label.
type Key struct{ A, B, C uint32 }

// Table numbers keys from 0 in the order of their arrival. Its zero value is empty.
type Table struct {
	// Keys holds each key at its number.
	Keys []Key
	// slots is probed linearly and holds numbers plus one.
	slots []uint32
}

// Bytes returns the table's size.
func (t *Table) Bytes() int64 { return 12*int64(cap(t.Keys)) + 4*int64(len(t.slots)) }

// Find returns the number of the key, if it has one.
func (t *Table) Find(key Key) (number uint32, found bool) {
	if len(t.slots) == 0 {
		return 0, false
	}
	held := *t.slot(key)
	return held - 1, held != 0
}

// Add returns the number of the key, and whether it is new.
func (t *Table) Add(key Key) (number uint32, added bool) {
	if 2*len(t.Keys) >= len(t.slots) {
		t.grow()
	}
	slot := t.slot(key)
	if *slot != 0 {
		return *slot - 1, false
	}
	t.Keys = append(t.Keys, key)
	*slot = uint32(len(t.Keys))
	return *slot - 1, true
}

func (t *Table) slot(key Key) *uint32 {
	mask := uint64(len(t.slots) - 1)
	for at := key.hash() & mask; ; at = (at + 1) & mask {
		if held := t.slots[at]; held == 0 || t.Keys[held-1] == key {
			return &t.slots[at]
		}
	}
}

func (t *Table) grow() {
	t.slots = make([]uint32, max(16, 2*len(t.slots)))
	t.Keys = append(make([]Key, 0, len(t.slots)/2), t.Keys...)
	mask := uint64(len(t.slots) - 1)
	for number, key := range t.Keys {
		at := key.hash() & mask
		for t.slots[at] != 0 {
			at = (at + 1) & mask
		}
		t.slots[at] = uint32(number) + 1
	}
}

func (k Key) hash() uint64 {
	h := (uint64(k.A)<<32 | uint64(k.B)) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32 + uint64(k.C)) * 0xbf58476d1ce4e5b9
	return h ^ h>>31
}
