package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"strings"
	"sync"
	"time"

	"github.com/labstack/echo/v4"

	"lockstep/budget"
	"lockstep/server/internal/pool"
	"lockstep/verify"
)

const (
	ndjson = "application/x-ndjson"
	// streamInterval is the time between the writes of a stream.
	streamInterval = 100 * time.Millisecond
)

// post routes a JSON request to a job.
func post[Request, Answer any](a *API, path string, status int, job func(context.Context, Request) (Answer, error)) {
	a.echo.POST(path, func(c echo.Context) error {
		return a.withBody(c, func(body []byte) error {
			var request Request
			if err := decode(body, &request); err != nil {
				return err
			}
			return a.respond(c, status, func(ctx context.Context) (any, error) { return job(ctx, request) })
		})
	})
}

// respond runs a job, which is cancelled if the client goes away.
func (a *API) respond(c echo.Context, status int, job func(context.Context) (any, error)) error {
	if strings.Contains(c.Request().Header.Get("Accept"), ndjson) {
		return a.stream(c, status, job)
	}
	answer, err := job(c.Request().Context())
	if err != nil {
		return err
	}
	return a.sendJSON(c, status, answer)
}

// event is a line of a stream.
type event struct {
	Type     string           `json:"type"`
	Progress *budget.Progress `json:"progress,omitempty"`
	Result   *verify.Result   `json:"result,omitempty"`
	Value    any              `json:"value,omitempty"`
	Error    *Problem         `json:"error,omitempty"`
}

// outbox stands between a job and its stream, so that a slow client never holds a place in the pool.
type outbox struct {
	mu       sync.Mutex
	progress *budget.Progress
	results  []event
	// sent keeps a job that starts again from repeating itself.
	sent map[int]bool
}

type outboxKey struct{}

func (o *outbox) report(p budget.Progress) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.progress = &p
}

// streamResult sends a result ahead of the answer, if the client asked for a stream.
func streamResult(ctx context.Context, result verify.Result) {
	o, streaming := ctx.Value(outboxKey{}).(*outbox)
	if !streaming || errors.Is(ctx.Err(), context.Canceled) {
		return
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.sent[result.Index] {
		o.sent[result.Index] = true
		o.results, o.progress = append(o.results, event{Type: "result", Result: &result}), nil
	}
}

// take returns the new results, and the latest progress since.
func (o *outbox) take() []event {
	o.mu.Lock()
	defer o.mu.Unlock()
	events := o.results
	if o.progress != nil {
		events = append(events, event{Type: "progress", Progress: o.progress})
	}
	o.results, o.progress = nil, nil
	return events
}

func (a *API) stream(c echo.Context, status int, job func(context.Context) (any, error)) error {
	box := &outbox{sent: map[int]bool{}}
	ctx, cancel := context.WithCancel(context.WithValue(c.Request().Context(), outboxKey{}, box))
	defer cancel()
	var answer any
	done := make(chan error, 1)
	go func() {
		done <- pool.Protect(func() (err error) {
			answer, err = job(budget.With(ctx, budget.Limits{Progress: box.report}))
			return err
		})
	}()
	ticker := time.NewTicker(streamInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			if err := a.writeEvents(c, status, box.take()...); err != nil {
				cancel()
				return a.endStream(c, status, cmp.Or(err, <-done))
			}
		case err := <-done:
			if err == nil {
				err = a.writeEvents(c, status, append(box.take(), event{Type: "done", Value: answer})...)
			}
			return a.endStream(c, status, err)
		}
	}
}

// endStream tells of an error in a last line, if it is too late for a status.
func (a *API) endStream(c echo.Context, status int, err error) error {
	if err == nil || !c.Response().Committed {
		return err
	}
	return a.writeEvents(c, status, event{Type: "error", Error: new(Explain(a.Log, err))})
}

func (a *API) writeEvents(c echo.Context, status int, events ...event) error {
	var lines bytes.Buffer
	for _, e := range events {
		if err := json.NewEncoder(&lines).Encode(e); err != nil {
			return err
		}
	}
	if lines.Len() == 0 {
		return nil
	}
	return a.holding(lines.Len(), func() error {
		w := c.Response()
		allowWrite(c)
		if !w.Committed {
			w.Header().Set("Content-Type", ndjson)
			w.Header().Set("X-Accel-Buffering", "no") // or nginx holds the lines back
			w.WriteHeader(status)
		}
		if _, err := lines.WriteTo(w); err != nil {
			return context.Canceled // the client has gone
		}
		w.Flush()
		return nil
	})
}
