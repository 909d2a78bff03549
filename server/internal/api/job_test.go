package api

import (
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/labstack/echo/v4"

	"lockstep/budget"
	"lockstep/server/internal/guard"
	"lockstep/verify"
)

// serveJob answers one request with the job, and returns the log too.
func serveJob(t *testing.T, accept string, job func(context.Context) (any, error)) (*httptest.ResponseRecorder, string) {
	site, err := guard.NewSite("", nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	var log strings.Builder
	a := New(Config{Site: site, Rate: 1, MaxBody: smallAnswer, Log: slog.New(slog.NewTextHandler(&log, nil))})
	a.echo.GET("/job", func(c echo.Context) error { return a.respond(c, http.StatusOK, job) })
	w, r := httptest.NewRecorder(), httptest.NewRequest("GET", "http://localhost/job", nil)
	r.Header.Set("Accept", accept)
	a.ServeHTTP(w, r)
	return w, log.String()
}

func TestAStreamRepeatsNothingAndEndsWithItsError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w, _ := serveJob(t, ndjson, func(ctx context.Context) (any, error) {
			cancelled, cancel := context.WithCancel(ctx)
			cancel()
			streamResult(cancelled, verify.Result{Status: verify.Undecided})
			for range 2 { // as when the pool starts a job again
				streamResult(ctx, verify.Result{Status: verify.Passed})
			}
			for done := range int64(1000) {
				budget.From(ctx).Report(budget.Progress{Done: done})
			}
			time.Sleep(time.Second)
			return nil, budget.Exceeded("--flag", "too much")
		})
		lines := strings.Split(strings.TrimSpace(w.Body.String()), "\n")
		want := []string{`"status":"passed"`, `"done":999`, `{"type":"error","error":{"message":"too much (--flag`}
		for i := range want {
			if len(lines) != len(want) || !strings.Contains(lines[i], want[i]) {
				t.Fatalf("the stream is\n%s", w.Body)
			}
		}
	})
}

func TestAPanicGoesToTheLogAndNotToTheClient(t *testing.T) {
	for _, accept := range []string{"", ndjson} {
		w, log := serveJob(t, accept, func(context.Context) (any, error) { panic("a secret") })
		if w.Code != http.StatusInternalServerError || strings.Contains(w.Body.String(), "secret") || !strings.Contains(log, "secret") {
			t.Errorf("the client gets %d, %s, and the log %s", w.Code, w.Body, log)
		}
	}
}

func TestAHugeAnswerIsRefused(t *testing.T) {
	for _, accept := range []string{"", ndjson} {
		w, _ := serveJob(t, accept, func(context.Context) (any, error) { return strings.Repeat("x", largeBodies*smallAnswer), nil })
		if w.Code != http.StatusUnprocessableEntity || !strings.Contains(w.Body.String(), "--max-body") {
			t.Errorf("the client gets %d, %.100s", w.Code, w.Body)
		}
	}
}
