package explore

import (
	"encoding/binary"
	"math/bits"
	"runtime/debug"

	"lockstep/internal/mem"
	"lockstep/lts"
)

const (
	maxPage = 1 << 20
	// fewEdges is the most transitions of a state that are searched for a duplicate one by one.
	fewEdges = 64
)

// edgeList collects transitions in pages, so that growing copies nothing. A label takes one byte, mostly.
type edgeList struct {
	offsets []uint32
	count   int
	bytes   int64
	full    []page
	page
	seen []uint64
}

type page struct {
	targets []lts.State
	labels  []byte
}

// add lists the transitions of the next state, each once.
func (l *edgeList) add(labels []uint32, targets []lts.State) {
	if len(l.targets)+len(targets) > cap(l.targets) {
		l.turnPage(len(targets))
	}
	kept := l.distinct(labels, targets)
	for i, label := range labels[:kept] {
		l.targets = append(l.targets, targets[i])
		if label < 0x80 {
			l.labels = append(l.labels, byte(label))
		} else {
			l.labels = binary.AppendUvarint(l.labels, uint64(label))
		}
	}
	l.count += kept
	if len(l.offsets) == cap(l.offsets) {
		l.offsets = mem.Grow(l.offsets, 2*len(l.offsets))
	}
	l.offsets = append(l.offsets, uint32(l.count))
}

func (l *edgeList) turnPage(least int) {
	l.full = append(l.full, l.page)
	size := max(least, min(l.count+64, maxPage))
	l.page = page{mem.Make[lts.State](size)[:0], make([]byte, 0, size)}
	l.bytes += 5 * int64(size)
}

// distinct moves the different transitions to the front, and counts them.
func (l *edgeList) distinct(labels []uint32, targets []lts.State) (kept int) {
	if len(targets) > fewEdges {
		return l.distinctOfMany(labels, targets)
	}
	var seen uint64
next:
	for i, target := range targets {
		bit := uint64(1) << (target % 64)
		if seen&bit != 0 {
			for j, other := range targets[:kept] {
				if other == target && labels[j] == labels[i] {
					continue next
				}
			}
		}
		seen |= bit
		labels[kept], targets[kept] = labels[i], target
		kept++
	}
	return kept
}

func (l *edgeList) distinctOfMany(labels []uint32, targets []lts.State) (kept int) {
	size := 1 << bits.Len(uint(2*len(targets)))
	l.seen = append(l.seen[:0], make([]uint64, size)...)
	for i, target := range targets {
		key := [1]uint64{uint64(labels[i])<<32 | uint64(target) + 1}
		at := int(hashState(key[:])) & (size - 1)
		for l.seen[at] != 0 && l.seen[at] != key[0] {
			at = (at + 1) & (size - 1)
		}
		if l.seen[at] == 0 {
			l.seen[at] = key[0]
			labels[kept], targets[kept] = labels[i], target
			kept++
		}
	}
	return kept
}

// flatten empties the list into an LTS of so many states. Labels get their numbers from the given function.
func (l *edgeList) flatten(states int, number func(label uint32) lts.Label) *lts.LTS {
	result := &lts.LTS{Offsets: l.offsets, Unexplored: states + 1 - len(l.offsets)}
	for range result.Unexplored {
		result.Offsets = append(result.Offsets, uint32(l.count))
	}
	pages := append(l.full, l.page)
	l.full, l.page = nil, page{}
	l.giveBackMemory()
	result.Targets = mem.Make[lts.State](l.count)[:0]
	for i := range pages {
		result.Targets = append(result.Targets, pages[i].targets...)
		pages[i].targets = nil
	}
	l.giveBackMemory()
	result.Labels = mem.Make[lts.Label](l.count)[:0]
	var numbers [0x80]lts.Label
	for _, p := range pages {
		for at := 0; at < len(p.labels); at++ {
			first := p.labels[at]
			if first >= 0x80 {
				label, size := binary.Uvarint(p.labels[at:])
				result.Labels, at = append(result.Labels, number(uint32(label))), at+size-1
				continue
			}
			if numbers[first] == 0 && first != tauLabel {
				numbers[first] = number(uint32(first))
			}
			result.Labels = append(result.Labels, numbers[first])
		}
	}
	return result
}

// giveBackMemory lowers the peak: the pages are scattered, so a flat array cannot reuse them.
func (l *edgeList) giveBackMemory() {
	if l.bytes >= 2*largeArray {
		debug.FreeOSMemory()
	}
}
