package verify

import (
	"context"
	"slices"
	"sync"

	"lockstep/budget"
	"lockstep/equiv"
	"lockstep/lts"
)

// spaceKey says which state space is meant.
type spaceKey struct {
	term           string
	timed, literal bool
	// relation and hidden are empty for a full state space.
	relation equiv.Relation
	hidden   string
	// maxStates and maxMemory are set for a part, which is the answer only under those limits.
	maxStates int
	maxMemory int64
}

func (k spaceKey) under(limits budget.Limits) spaceKey {
	k.maxStates, k.maxMemory = limits.MaxStates, limits.MaxMemory
	return k
}

// spaceCache keeps the state spaces of a model. Failures and interrupted work are never kept.
type spaceCache struct {
	mu sync.Mutex
	// entries has the least recently used first.
	entries []cacheEntry
	// running has a channel for each exploration under way, which is closed at its end.
	running map[spaceKey]chan struct{}
}

type cacheEntry struct {
	key   spaceKey
	space *space
	bytes int64
}

const (
	maxCacheEntries = 256
	// cacheShare is the fraction of the memory limit that is left to earlier state spaces.
	cacheShare = 4
	// largePart is the size from which only the two latest parts are kept: those of one comparison.
	largePart = 16 << 20
	// The terms behind the states are out of sight, so they are estimated. They
	// are larger in a part, which is mostly of a process whose terms grow.
	bytesPerState, bytesPerGrowingState = 48, 256
)

// get returns the space that is kept for the key, or else builds it. Callers
// with the same key and limits wait for one build.
func (c *spaceCache) get(ctx context.Context, key spaceKey, build func() (*space, error)) (*space, error) {
	limits := budget.From(ctx)
	job := key.under(limits)
	for {
		found, other := c.findOrStart(key, job)
		if found != nil {
			return found, nil
		}
		if other == nil {
			break
		}
		select {
		case <-other:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	defer c.finish(job)
	s, err := build()
	if err != nil {
		return nil, err
	}
	if !s.reduced && key.hidden == "" {
		key.relation = ""
	}
	switch {
	case s.limit == nil:
		c.keep(key, s, bytesPerState, limits)
	case ctx.Err() == nil:
		c.keep(key.under(limits), s, bytesPerGrowingState, limits)
	}
	return s, nil
}

// findOrStart returns a kept space, or the end of another's build. If it returns neither, the caller must build.
func (c *spaceCache) findOrStart(key, job spaceKey) (*space, <-chan struct{}) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if found := c.find(key, job); found != nil {
		return found, nil
	}
	if other, busy := c.running[job]; busy {
		return nil, other
	}
	if c.running == nil {
		c.running = map[spaceKey]chan struct{}{}
	}
	c.running[job] = make(chan struct{})
	return nil, nil
}

func (c *spaceCache) finish(job spaceKey) {
	c.mu.Lock()
	defer c.mu.Unlock()
	close(c.running[job])
	delete(c.running, job)
}

func (c *spaceCache) find(keys ...spaceKey) *space {
	for _, key := range keys {
		if i := slices.IndexFunc(c.entries, func(e cacheEntry) bool { return e.key == key }); i >= 0 {
			entry := c.entries[i]
			c.entries = append(slices.Delete(c.entries, i, i+1), entry)
			return entry.space
		}
	}
	return nil
}

// has reports whether a space is kept for the key.
func (c *spaceCache) has(key spaceKey) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.find(key) != nil
}

func (c *spaceCache) keep(key spaceKey, s *space, perState int64, limits budget.Limits) {
	c.mu.Lock()
	defer c.mu.Unlock()
	size := s.Bytes() + actionBytes(s.LTS) + perState*int64(s.NumStates()) + int64(len(key.term))
	kept := []cacheEntry{{key, s, size}}
	earlier, largeParts := int64(0), 0
	if kept[0].isLargePart() {
		largeParts++
	}
	for _, entry := range slices.Backward(c.entries) {
		if entry.isLargePart() {
			if largeParts++; largeParts > 2 {
				continue
			}
		}
		if entry.key != key && earlier+entry.bytes <= limits.MaxMemory/cacheShare && len(kept) < maxCacheEntries {
			earlier += entry.bytes
			kept = append(kept, entry)
		}
	}
	slices.Reverse(kept)
	c.entries = kept
}

func (e cacheEntry) isLargePart() bool { return e.space.limit != nil && e.bytes >= largePart }

func (c *spaceCache) bytes() (total int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, entry := range c.entries {
		total += entry.bytes
	}
	return total
}

func actionBytes(l *lts.LTS) (total int64) {
	const header = 16
	for _, action := range l.Actions {
		total += header + int64(len(action))
	}
	return total
}
