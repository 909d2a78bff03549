package store

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"
	"go.uber.org/goleak"
	"pgregory.net/rapid"

	"lockstep/internal/ltstest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func open(t testing.TB, dir string, maxBytes int64) *Store {
	t.Helper()
	s, err := Open(dir, maxBytes)
	must(t, err)
	return s
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestConcurrentWritesAllSurviveReopening(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, 1<<30)
	const games, moves = 50, 10
	var writers sync.WaitGroup
	for g := range games {
		writers.Go(func() {
			err := s.Games.Add(fmt.Sprint(g), []byte("record"), "text")
			for m := range moves {
				err = errors.Join(err, s.Games.Append(fmt.Sprint(g), fmt.Append(nil, g, m)))
			}
			if missing := s.Games.Append("absent", []byte("x")); err != nil || !errors.Is(missing, ErrNotFound) {
				t.Errorf("writing gave %v, and appending to nothing gave %v", err, missing)
			}
		})
	}
	writers.Wait()
	must(t, s.Close())
	if err := s.Games.Add("late", nil, ""); !errors.Is(err, ErrClosed) {
		t.Errorf("a write after Close gave %v", err)
	}
	s = open(t, dir, 1<<30)
	defer s.Close()
	for g := range games {
		want := Item{Record: []byte("record"), Text: "text"}
		for m := range moves {
			want.Events = append(want.Events, fmt.Append(nil, g, m))
		}
		if got, err := s.Games.Get(fmt.Sprint(g)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("game %d is %q, %v", g, got, err)
		}
	}
	if _, err := s.Links.Get("0"); !errors.Is(err, ErrNotFound) {
		t.Errorf("a game's id opens a link: %v", err)
	}
}

// plainShelf is the size policy, as the documentation words it.
type plainShelf struct {
	items map[string]*Item
	used  map[string]int
	hour  int
}

func (p *plainShelf) size() (bytes int) {
	texts := map[string]bool{}
	for _, item := range p.items {
		if bytes += len(item.Record) + itemOverhead; !texts[item.Text] {
			bytes += len(item.Text)
		}
		texts[item.Text] = true
		for _, event := range item.Events {
			bytes += len(event) + eventOverhead
		}
	}
	return bytes
}

// fit makes a change, and drops old items until it fits. If it cannot, the change is undone.
func (p *plainShelf) fit(limit int, change, undo func()) error {
	for change(); p.size() > limit; {
		oldest := ""
		for id := range p.items {
			if p.hour-p.used[id] > 24 && (oldest == "" || p.used[id] < p.used[oldest] || (p.used[id] == p.used[oldest] && id < oldest)) {
				oldest = id
			}
		}
		if oldest == "" {
			undo()
			return ErrFull
		}
		delete(p.items, oldest)
	}
	return nil
}

func TestSizePolicyAgreesWithItsPlainTwin(t *testing.T) {
	const limit = 10_000
	ltstest.Check(t, func(rt *rapid.T) {
		s := open(t, t.TempDir(), 2*limit)
		defer s.Close()
		s.db.NoSync = true
		plain := &plainShelf{items: map[string]*Item{}, used: map[string]int{}, hour: 1}
		s.now = func() time.Time { return time.Unix(int64(plain.hour)*3600, 0) }
		for n := range 40 {
			plain.hour += rapid.SampledFrom([]int{0, 0, 1, 12, 24}).Draw(rt, "hours")
			id := fmt.Sprint(rapid.IntRange(max(n-8, 0), n).Draw(rt, "id"))
			content := strings.Repeat("x", 900*rapid.IntRange(0, 3).Draw(rt, "size"))
			var got, want error
			if item := plain.items[id]; item == nil {
				got, plain.used[id] = s.Games.Add(id, []byte(id), content), plain.hour
				want = plain.fit(limit/4*3, func() { plain.items[id] = &Item{Record: []byte(id), Text: content} }, func() { delete(plain.items, id) })
			} else {
				got, plain.used[id] = s.Games.Append(id, []byte(content)), plain.hour
				before := item.Events
				want = plain.fit(limit, func() { item.Events = append(before, []byte(content)) }, func() { item.Events = before })
			}
			if size := s.Games.charged(); !errors.Is(got, want) || size != plain.size() || size > limit {
				rt.Fatalf("got %v with %d bytes, want %v with %d", got, size, want, plain.size())
			}
		}
		for n := range 40 {
			got, err := s.Games.Get(fmt.Sprint(n))
			if want := plain.items[fmt.Sprint(n)]; (want == nil) != (err != nil) || (want != nil && !reflect.DeepEqual(got, *want)) {
				rt.Fatalf("item %d is %q, %v; want %q", n, got, err, want)
			}
		}
	})
}

func (s *Shelf) charged() (size int) {
	_ = s.store.db.View(func(tx *bolt.Tx) error { size = int(bucketsOf(tx, s.name).size()); return nil })
	return size
}

func TestReadingKeepsALinkAlive(t *testing.T) {
	s := open(t, t.TempDir(), 2*3000) // room for two links
	defer s.Close()
	now := time.Now()
	s.now = func() time.Time { return now }
	must(t, errors.Join(s.Links.Add("a", nil, ""), s.Links.Add("b", nil, "")))
	now = now.Add(48 * time.Hour)
	_, err := s.Links.Get("a")
	must(t, errors.Join(err, s.Links.Add("c", nil, "")))
	_, errA := s.Links.Get("a")
	if _, errB := s.Links.Get("b"); errA != nil || !errors.Is(errB, ErrNotFound) {
		t.Errorf("the link that was read gives %v, the other %v", errA, errB)
	}
}

func TestLargeTextsLeaveRoomForSmallOnes(t *testing.T) {
	s := open(t, t.TempDir(), 2*8*largeText)
	defer s.Close()
	add := func(id, letter string) error { return s.Games.Add(id, nil, strings.Repeat(letter, 3*largeText/2)) }
	must(t, errors.Join(add("1", "a"), add("2", "b")))
	if err := add("3", "c"); !errors.Is(err, ErrFull) {
		t.Errorf("a large text past half of the shelf gave %v", err)
	}
	must(t, errors.Join(s.Games.Add("4", nil, strings.Repeat("d", largeText)), add("5", "a")))
}

func TestALockedStoreIsRefused(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, 1<<20)
	defer s.Close()
	if _, err := Open(dir, 1<<20); err == nil || !strings.Contains(err.Error(), "locked") {
		t.Errorf("the second Open gave %v", err)
	}
}

// sample returns the file of a store with some content, after edit.
func sample(t *testing.T, edit func(*bolt.Tx) error) []byte {
	dir := t.TempDir()
	s := open(t, dir, 1<<30)
	s.db.NoSync = true
	for i := range 60 {
		must(t, s.Games.Add(fmt.Sprint(i), []byte("record"), strings.Repeat(fmt.Sprint("text", i), 40)))
	}
	must(t, errors.Join(s.db.Update(edit), s.Close()))
	data, err := os.ReadFile(filepath.Join(dir, FileName))
	must(t, err)
	return data
}

// tryOpen opens a file with the given content, and fails if a refusal changed it.
func tryOpen(t *testing.T, data []byte) (*Store, error) {
	path := filepath.Join(t.TempDir(), FileName)
	must(t, os.WriteFile(path, data, 0o600))
	s, err := Open(filepath.Dir(path), 1<<30)
	if after, _ := os.ReadFile(path); err != nil && !bytes.Equal(after, data) {
		t.Errorf("the file was refused (%v) but changed", err)
	}
	return s, err
}

func TestUnusableStoresAreRefusedUntouched(t *testing.T) {
	good := sample(t, func(*bolt.Tx) error { return nil })
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"newer":       {sample(t, func(tx *bolt.Tx) error { return tx.Bucket([]byte(metaBucket)).Put([]byte(versionKey), []byte("2")) }), "format version 2"},
		"foreign":     {sample(t, func(tx *bolt.Tx) error { return tx.DeleteBucket([]byte(metaBucket)) }), "no format version"},
		"incomplete":  {sample(t, func(tx *bolt.Tx) error { return tx.DeleteBucket([]byte("links.ages")) }), "damaged"},
		"empty":       {[]byte{}, "damaged"},
		"text":        {[]byte("not a database"), "damaged"},
		"cut off":     {good[:5*os.Getpagesize()], "damaged"},
		"zeroed":      {append(bytes.Clone(good[:2*os.Getpagesize()]), make([]byte, len(good))...), "damaged"},
		"flipped bit": {bytes.ReplaceAll(good, []byte("text17"), []byte("text16")), "checksum"},
	} {
		if _, err := tryOpen(t, c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestARuinedPageIsRefusedOrHarmless(t *testing.T) {
	good := sample(t, func(*bolt.Tx) error { return nil })
	random, size, refused := rand.NewChaCha8([32]byte{}), os.Getpagesize(), 0
	for page := 2; page < len(good)/size; page++ {
		for _, intact := range []int{0, 16} { // with and without the page's header
			data := bytes.Clone(good)
			_, _ = random.Read(data[page*size+intact : (page+1)*size])
			s, err := tryOpen(t, data)
			if err != nil {
				refused++
				continue
			}
			for i := range 60 {
				if item, err := s.Games.Get(fmt.Sprint(i)); err != nil || item.Text != strings.Repeat(fmt.Sprint("text", i), 40) {
					t.Fatalf("with page %d ruined, game %d is %q, %v", page, i, item, err)
				}
			}
			must(t, s.Close())
		}
	}
	if refused == 0 {
		t.Error("no ruined page was noticed")
	}
}

func BenchmarkAppend(b *testing.B) {
	s := open(b, b.TempDir(), 1<<30)
	defer s.Close()
	b.SetParallelism(100)
	b.RunParallel(func(pb *testing.PB) {
		id := fmt.Sprint(rand.Uint64())
		err := s.Games.Add(id, nil, "")
		for pb.Next() && err == nil {
			err = s.Games.Append(id, make([]byte, 100))
		}
		if err != nil {
			b.Error(err)
		}
	})
}
