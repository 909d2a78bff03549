// Package cache keeps costly values within a bound on their size, and builds
// each only once when many ask for it at the same time.
package cache

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"io"
	"sync"

	"github.com/emirpasic/gods/maps/treemap"
	"github.com/emirpasic/gods/utils"
)

// Key identifies a value by all that it was built from.
type Key [sha256.Size]byte

// KeyOf returns the key of a list of texts.
func KeyOf(parts ...string) Key {
	h := sha256.New()
	for _, part := range parts {
		h.Write(binary.BigEndian.AppendUint64(nil, uint64(len(part))))
		_, _ = io.WriteString(h, part) // a hash never fails
	}
	return Key(h.Sum(nil))
}

// Sized is a value that knows roughly how much memory it holds. That may grow while it is used.
type Sized interface{ Bytes() int64 }

// entryOverhead is charged for each value, so that many tiny ones are bounded too.
const entryOverhead = 1024

// Cache drops the least recently used values first. It is safe for concurrent use.
type Cache struct {
	maxBytes int64

	mu       sync.Mutex
	entries  map[Key]*entry
	byUse    *treemap.Map // from entry.used to *entry
	building map[Key]*flight
	clock    uint64
	bytes    int64
}

type entry struct {
	key   Key
	value Sized
	bytes int64
	used  uint64
}

// flight is a build in progress.
type flight struct {
	done  chan struct{}
	value Sized
	err   error
	// abandoned says that the builder gave up for reasons of its own, so another must try.
	abandoned bool
}

// New returns an empty cache.
func New(maxBytes int64) *Cache {
	return &Cache{
		maxBytes: maxBytes, entries: map[Key]*entry{}, building: map[Key]*flight{},
		byUse: treemap.NewWith(utils.UInt64Comparator),
	}
}

// Get returns the value of the key, calling build unless it is cached or being
// built. An error is shared with those who wait, but not kept. One key must
// always be used with one type.
func Get[V Sized](ctx context.Context, c *Cache, key Key, build func(context.Context) (V, error)) (V, error) {
	value, err := c.get(ctx, key, func(ctx context.Context) (Sized, error) { return build(ctx) })
	typed, _ := value.(V)
	return typed, err
}

func (c *Cache) get(ctx context.Context, key Key, build func(context.Context) (Sized, error)) (Sized, error) {
	for {
		c.mu.Lock()
		if e := c.entries[key]; e != nil {
			c.markUsed(e)
			c.mu.Unlock()
			return e.value, nil
		}
		f := c.building[key]
		if f == nil {
			f = &flight{done: make(chan struct{}), abandoned: true}
			c.building[key] = f
			c.mu.Unlock()
			return c.fly(ctx, key, f, build)
		}
		c.mu.Unlock()
		select {
		case <-f.done:
			if !f.abandoned {
				return f.value, f.err
			}
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c *Cache) fly(ctx context.Context, key Key, f *flight, build func(context.Context) (Sized, error)) (Sized, error) {
	defer func() { // also after a panic, which abandons the flight
		c.mu.Lock()
		delete(c.building, key)
		if !f.abandoned && f.err == nil {
			e := &entry{key: key, value: f.value}
			c.entries[key] = e
			c.markUsed(e)
		}
		c.mu.Unlock()
		c.Reweigh(key)
		close(f.done)
	}()
	f.value, f.err = build(ctx)
	f.abandoned = ctx.Err() != nil
	return f.value, f.err
}

// Reweigh asks the key's value for its size again, and drops what no longer fits.
func (c *Cache) Reweigh(key Key) {
	c.mu.Lock()
	e := c.entries[key]
	c.mu.Unlock()
	if e == nil {
		return
	}
	bytes := e.value.Bytes() + entryOverhead // unlocked: the value may take locks of its own
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries[key] != e {
		return
	}
	c.bytes += bytes - e.bytes
	if e.bytes = bytes; bytes > c.maxBytes {
		c.drop(e) // and not all the others for its sake
	}
	for c.bytes > c.maxBytes {
		_, oldest := c.byUse.Min()
		c.drop(oldest.(*entry))
	}
}

func (c *Cache) markUsed(e *entry) {
	c.byUse.Remove(e.used)
	c.clock++
	e.used = c.clock
	c.byUse.Put(e.used, e)
}

func (c *Cache) drop(e *entry) {
	delete(c.entries, e.key)
	c.byUse.Remove(e.used)
	c.bytes -= e.bytes
}
