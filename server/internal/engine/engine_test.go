package engine

import (
	"context"
	"errors"
	"testing"
	"time"

	"lockstep/verify"
)

const loop = "des (0,1,1)\n(0,\"a\",0)\n"

func newEngine(cacheBytes int64) *Engine {
	return New(Config{Width: 1, Queue: 1, Timeout: time.Minute, CacheBytes: cacheBytes})
}

func TestModelsAreCachedByTextAndOptions(t *testing.T) {
	e := newEngine(1 << 20)
	load := func(source Source) *verify.Model {
		model, err := Ask(t.Context(), e, source, func(_ context.Context, m *verify.Model) (*verify.Model, error) { return m, nil })
		if err != nil {
			t.Fatal(err)
		}
		return model
	}
	first := load(Source{Text: loop})
	if load(Source{Text: loop}) != first {
		t.Error("one text was loaded twice")
	}
	if load(Source{Text: loop, LoadOptions: verify.LoadOptions{Internal: []string{"a"}}}) == first {
		t.Error("the options were ignored")
	}
}

func TestGamesShareAnArenaAndItsMemoryIsBounded(t *testing.T) {
	e := newEngine(1 << 20)
	lease := func(right string) (*Lease, error) {
		return e.Lease(t.Context(), Source{Text: loop}, Rules{RightSource: right})
	}
	first, err := lease(loop)
	if err != nil {
		t.Fatal(err)
	}
	e.config.CacheBytes = first.Arena.Bytes() * 3 / 2
	second, err := lease(loop)
	if err != nil || second.Arena != first.Arena {
		t.Fatalf("the same game again gives another arena, or %v", err)
	}
	for _, held := range []*Lease{first, second} {
		if _, err := lease(loop + "\n"); !errors.Is(err, ErrCrowded) {
			t.Errorf("another game gives %v while the first is held", err)
		}
		held.Release()
	}
	if _, err := lease(loop + "\n"); err != nil {
		t.Errorf("another game gives %v when the first has ended", err)
	}
}
