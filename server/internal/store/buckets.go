package store

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"

	bolt "go.etcd.io/bbolt"
)

const (
	gamesShelf = "games"
	linksShelf = "links"
)

// buckets is a shelf within one transaction. Numbers are big-endian.
type buckets struct {
	// items maps id NUL 'h' to a head, id NUL 'r' to a record, and id NUL 'e' number
	// to an event. The head follows the last event, so a move mostly rewrites one leaf.
	// The bucket's sequence number is the size charged to the shelf.
	items *bolt.Bucket
	// ages has the key hour id for each item.
	ages *bolt.Bucket
	// texts and counts map a SHA-256 hash to its text, and to the number of items that hold it.
	texts, counts *bolt.Bucket
}

func shelfBucketNames() (names []string) {
	for _, shelf := range []string{gamesShelf, linksShelf} {
		names = append(names, shelf, shelf+".ages", shelf+".texts", shelf+".counts")
	}
	return names
}

func bucketsOf(tx *bolt.Tx, shelf string) buckets {
	open := func(suffix string) *bolt.Bucket { return tx.Bucket([]byte(shelf + suffix)) }
	return buckets{items: open(""), ages: open(".ages"), texts: open(".texts"), counts: open(".counts")}
}

type hash = [sha256.Size]byte

// head is the part of an item that changes.
type head struct {
	hour   uint32 // of its last use, since 1970
	events uint32
	bytes  int64 // charged for all but the text
	text   hash
}

const headSize = 16 + sha256.Size

func headKey(id string) []byte   { return []byte(id + "\x00h") }
func recordKey(id string) []byte { return []byte(id + "\x00r") }

func eventKey(id string, n uint32) []byte {
	return binary.BigEndian.AppendUint32([]byte(id+"\x00e"), n)
}

func ageKey(id string, hour uint32) []byte {
	return append(binary.BigEndian.AppendUint32(nil, hour), id...)
}

func (b buckets) size() int64 { return int64(b.items.Sequence()) }

func (b buckets) charge(bytes int64) error { return b.items.SetSequence(uint64(b.size() + bytes)) }

func (b buckets) head(id string) (head, error) {
	v := get(b.items, headKey(id))
	if len(v) != headSize {
		return head{}, ErrNotFound
	}
	be := binary.BigEndian
	return head{hour: be.Uint32(v), events: be.Uint32(v[4:]), bytes: int64(be.Uint64(v[8:])), text: hash(v[16:])}, nil
}

// putHead replaces the head old, which is zero for a new item.
func (b buckets) putHead(id string, old, h head) error {
	if h.hour != old.hour {
		if err := errors.Join(b.ages.Delete(ageKey(id, old.hour)), put(b.ages, ageKey(id, h.hour), nil)); err != nil {
			return err
		}
	}
	be := binary.BigEndian
	v := be.AppendUint64(be.AppendUint32(be.AppendUint32(make([]byte, 0, headSize), h.hour), h.events), uint64(h.bytes))
	return errors.Join(put(b.items, headKey(id), append(v, h.text[:]...)), b.charge(h.bytes-old.bytes))
}

func (b buckets) oldest() (id string, hour uint32, ok bool) {
	key, _ := b.ages.Cursor().First()
	if key == nil {
		return "", 0, false
	}
	return string(key[4:]), binary.BigEndian.Uint32(key), true
}

func (b buckets) drop(id string) error {
	h, err := b.head(id)
	for i := uint32(0); i < h.events && err == nil; i++ {
		err = b.items.Delete(eventKey(id, i))
	}
	if err != nil {
		return err
	}
	return errors.Join(b.items.Delete(headKey(id)), b.items.Delete(recordKey(id)),
		b.ages.Delete(ageKey(id, h.hour)), b.charge(-h.bytes), b.releaseText(h.text))
}

func (b buckets) references(text hash) uint32 {
	if v := get(b.counts, text[:]); len(v) == 4 {
		return binary.BigEndian.Uint32(v)
	}
	return 0
}

func (b buckets) setReferences(text hash, n uint32) error {
	return put(b.counts, text[:], binary.BigEndian.AppendUint32(nil, n))
}

func (b buckets) holdText(text hash, content []byte) error {
	if n := b.references(text); n > 0 {
		return b.setReferences(text, n+1)
	}
	return errors.Join(b.setReferences(text, 1), put(b.texts, text[:], content), b.charge(int64(len(content))))
}

func (b buckets) releaseText(text hash) error {
	if n := b.references(text); n > 1 {
		return b.setReferences(text, n-1)
	}
	return errors.Join(b.charge(-int64(len(get(b.texts, text[:])))), b.texts.Delete(text[:]), b.counts.Delete(text[:]))
}
