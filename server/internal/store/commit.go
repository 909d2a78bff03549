package store

import (
	"errors"
	"fmt"
	"strings"

	bolt "go.etcd.io/bbolt"
)

// maxGroup bounds the writes of one transaction, and so the time it takes.
const maxGroup = 1024

// write is a change that waits for the disk.
type write struct {
	// apply may return ErrNotFound or ErrFull, having left the store consistent.
	// Any other error undoes the transaction.
	apply func(*bolt.Tx) error
	err   error
	done  chan struct{}
}

// DiskError says that a write failed, and changed nothing.
type DiskError struct{ Cause error }

// Error names the cause, but no path: clients read it.
func (e *DiskError) Error() string {
	// bbolt flattens the system's errors into text, which ends with the cause.
	text := e.Cause.Error()
	return "the server cannot write to its disk: " + strings.TrimSpace(text[strings.LastIndex(text, ":")+1:])
}

// Unwrap returns the cause.
func (e *DiskError) Unwrap() error { return e.Cause }

func (s *Store) update(apply func(*bolt.Tx) error) error {
	w := &write{apply: apply, done: make(chan struct{})}
	select {
	case s.writes <- w:
		<-w.done
		return w.err
	case <-s.closing:
		return ErrClosed
	}
}

// commitLoop commits together all the writes that arrived during the last
// commit. A lone write never waits, and a crowd shares each flush of the disk.
func (s *Store) commitLoop() {
	for {
		select {
		case first := <-s.writes:
			group := s.gather(first)
			s.commit(group)
			for _, w := range group {
				close(w.done)
			}
		case <-s.closing:
			return
		}
	}
}

func (s *Store) gather(first *write) []*write {
	group := []*write{first}
	for len(group) < maxGroup {
		select {
		case w := <-s.writes:
			group = append(group, w)
		default:
			return group
		}
	}
	return group
}

func (s *Store) commit(group []*write) {
	err := s.transact(group)
	switch {
	case err == nil:
	case len(group) == 1:
		group[0].err = &DiskError{Cause: err}
	default:
		// On a disk that is nearly full, one large text must not fail the moves beside it.
		s.commit(group[:len(group)/2])
		s.commit(group[len(group)/2:])
	}
}

func (s *Store) transact(group []*write) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return s.db.Update(func(tx *bolt.Tx) error {
		for _, w := range group {
			w.err = w.apply(tx)
			if w.err != nil && !errors.Is(w.err, ErrNotFound) && !errors.Is(w.err, ErrFull) {
				return w.err
			}
		}
		return nil
	})
}
