package store

import (
	"errors"
	"strings"
	"syscall"
	"testing"

	bolt "go.etcd.io/bbolt"
)

// A limit on the size of files fails a write just as a full disk does.
func TestAFullDiskFailsOnlyWhatDoesNotFit(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, 1<<30)
	must(t, s.Games.Add("game", nil, "text"))
	var old syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 8 << 20, Max: old.Max}))
	defer func() { must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old)) }()

	huge := strings.Repeat("x", 9<<20)
	err := s.Links.Add("huge", nil, huge)
	if !errors.As(err, new(*DiskError)) || !strings.HasSuffix(err.Error(), "file too large") || strings.Contains(err.Error(), dir) {
		t.Errorf("got %v, want the cause without the path", err)
	}
	writing := func(value string) *write {
		return &write{apply: func(tx *bolt.Tx) error { return put(bucketsOf(tx, linksShelf).texts, []byte("key"), []byte(value)) }}
	}
	group := []*write{writing("small"), writing(huge)}
	if s.commit(group); group[0].err != nil || group[1].err == nil {
		t.Errorf("in one group, the small write gave %v and the huge one %v", group[0].err, group[1].err)
	}
	must(t, errors.Join(s.Games.Append("game", []byte("move")), s.Close()))

	s = open(t, dir, 1<<30)
	defer s.Close()
	if item, err := s.Games.Get("game"); err != nil || len(item.Events) != 1 {
		t.Errorf("the game is %q, %v", item, err)
	}
	if _, err := s.Links.Get("huge"); !errors.Is(err, ErrNotFound) {
		t.Errorf("the failed write left something: %v", err)
	}
}
