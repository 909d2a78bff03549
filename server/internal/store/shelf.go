package store

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"time"

	bolt "go.etcd.io/bbolt"
)

// The policy that bounds the size.
const (
	// protectedHours is how long an item stays after its last use, even on a full shelf.
	protectedHours = 24
	// largeText is the size from which a new text may fill only half of a shelf.
	largeText = 256 << 10
	// itemOverhead and eventOverhead are charged for keys and half-empty pages.
	itemOverhead  = 1024
	eventOverhead = 64
)

// Shelf holds the items of one kind. To make room it drops those unused for
// longest, but none that was used in the last day. New items may fill three
// quarters of it: the rest is for the events of those that are there.
type Shelf struct {
	store    *Store
	name     string
	maxBytes int64
}

// Item is what a shelf holds under one id.
type Item struct {
	Record []byte
	Text   string
	Events [][]byte
}

// Add stores a new item. The id must be unused, and hold no NUL.
func (s *Shelf) Add(id string, record []byte, text string) error {
	content := []byte(text)
	h := head{hour: s.hour(), bytes: int64(len(record)) + itemOverhead, text: sha256.Sum256(content)}
	return s.store.update(func(tx *bolt.Tx) error {
		b := bucketsOf(tx, s.name)
		room := s.maxBytes/4*3 - h.bytes
		if len(content) > largeText && b.references(h.text) == 0 {
			room = s.maxBytes/2 - h.bytes
		}
		if int64(len(content)) > room {
			return ErrFull // nothing is dropped for what could never fit
		}
		// The text comes first, since an item that is dropped may share it.
		if err := b.holdText(h.text, content); err != nil {
			return err
		}
		if err := s.makeRoom(b, room); err != nil {
			return cmp.Or(b.releaseText(h.text), err)
		}
		return errors.Join(put(b.items, recordKey(id), record), b.putHead(id, head{}, h))
	})
}

// Append adds events to an item's log, all or none.
func (s *Shelf) Append(id string, events ...[]byte) error {
	var need int64
	for _, event := range events {
		need += int64(len(event)) + eventOverhead
	}
	return s.store.update(func(tx *bolt.Tx) error {
		b := bucketsOf(tx, s.name)
		// Using the item first keeps it from being dropped for its own events.
		old, err := s.use(b, id)
		if err != nil || len(events) == 0 {
			return err
		}
		if err := s.makeRoom(b, s.maxBytes-need); err != nil {
			return err
		}
		h := old
		h.bytes += need
		for _, event := range events {
			if err := put(b.items, eventKey(id, h.events), event); err != nil {
				return err
			}
			h.events++
		}
		return b.putHead(id, old, h)
	})
}

// Peek returns an item's record and the length of its text, without the cost of reading that.
func (s *Shelf) Peek(id string) (record []byte, textBytes int, err error) {
	err = s.store.db.View(func(tx *bolt.Tx) error {
		b := bucketsOf(tx, s.name)
		h, err := b.head(id)
		record, textBytes = bytes.Clone(get(b.items, recordKey(id))), len(get(b.texts, h.text[:]))
		return err
	})
	return record, textBytes, err
}

// Get returns an item, or ErrNotFound. It counts as a use.
func (s *Shelf) Get(id string) (Item, error) {
	var item Item
	var h head
	err := s.store.db.View(func(tx *bolt.Tx) (err error) {
		b := bucketsOf(tx, s.name)
		if h, err = b.head(id); err != nil {
			return err
		}
		item = Item{Record: bytes.Clone(get(b.items, recordKey(id))), Text: string(get(b.texts, h.text[:]))}
		for i := range h.events {
			item.Events = append(item.Events, bytes.Clone(get(b.items, eventKey(id, i))))
		}
		return nil
	})
	if err == nil && h.hour < s.hour() {
		_ = s.Append(id) // reading must work on a full disk too
	}
	return item, err
}

func (s *Shelf) hour() uint32 {
	return uint32(s.store.now().Unix() / int64(time.Hour/time.Second))
}

// use notes the time of use, and returns the item's head.
func (s *Shelf) use(b buckets, id string) (head, error) {
	old, err := b.head(id)
	h := old
	if h.hour = max(old.hour, s.hour()); err != nil || h == old {
		return old, err
	}
	return h, b.putHead(id, old, h)
}

// makeRoom drops old items until the shelf holds no more than target bytes.
func (s *Shelf) makeRoom(b buckets, target int64) error {
	for b.size() > target {
		id, hour, ok := b.oldest()
		if !ok || hour+protectedHours >= s.hour() {
			return ErrFull
		}
		if err := b.drop(id); err != nil {
			return err
		}
	}
	return nil
}
