package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"lockstep/budget"
	"lockstep/diag"
	"lockstep/server/internal/engine"
	"lockstep/server/internal/pool"
	"lockstep/server/internal/room"
	"lockstep/server/internal/store"
)

// statusClientGone is what proxies log when a client hangs up.
const statusClientGone = 499

// Problem is an error as a client sees it.
type Problem struct {
	Message string `json:"message"`
	diag.Pos
	Status      int       `json:"status"`
	Diagnostics diag.List `json:"diagnostics,omitempty"`
}

func (p Problem) Error() string { return p.Message }

func problemf(status int, format string, args ...any) Problem {
	return Problem{Status: status, Message: fmt.Sprintf(format, args...)}
}

// Explain says what a client is told of an error. A fault of the server goes to the log instead.
func Explain(log *slog.Logger, err error) Problem {
	if problem, ok := errors.AsType[Problem](err); ok {
		return problem
	}
	if routing, ok := errors.AsType[*echo.HTTPError](err); ok {
		return problemf(routing.Code, "%s: /api/openapi.yaml lists the routes", http.StatusText(routing.Code))
	}
	if list, ok := errors.AsType[diag.List](err); ok && len(list) > 0 {
		return badInput(list)
	}
	if one, ok := errors.AsType[diag.Diagnostic](err); ok {
		return badInput(diag.List{one})
	}
	if _, ok := errors.AsType[*budget.Error](err); ok {
		return problemf(http.StatusUnprocessableEntity, "%v", err)
	}
	if disk, ok := errors.AsType[*store.DiskError](err); ok {
		log.Error("writing to the store failed", "error", disk.Cause)
		return problemf(http.StatusInsufficientStorage, "%v", disk)
	}
	if status := statusOf(err); status != 0 {
		return problemf(status, "%v", err)
	}
	log.Error("internal error", "error", err)
	return problemf(http.StatusInternalServerError, "the server failed at this request; its log says why")
}

func statusOf(err error) int {
	is := func(kinds ...error) bool {
		return slices.ContainsFunc(kinds, func(kind error) bool { return errors.Is(err, kind) })
	}
	switch {
	case is(room.ErrNoGame, store.ErrNotFound):
		return http.StatusNotFound
	case is(room.ErrWrongSeat):
		return http.StatusForbidden
	case is(pool.ErrBusy, engine.ErrCrowded, room.ErrCrowded, room.ErrSeatCrowded, room.ErrClosing, store.ErrClosed):
		return http.StatusServiceUnavailable
	case is(store.ErrFull):
		return http.StatusInsufficientStorage
	case is(context.Canceled):
		return statusClientGone
	}
	return 0
}

func badInput(list diag.List) Problem {
	first := list[max(slices.IndexFunc(list, func(d diag.Diagnostic) bool { return d.Severity == diag.Error }), 0)]
	return Problem{Status: http.StatusBadRequest, Message: first.Message, Pos: first.Pos, Diagnostics: list}
}

func writeProblem(w http.ResponseWriter, problem Problem) {
	w.Header().Set("Content-Type", echo.MIMEApplicationJSON)
	if problem.Status == http.StatusTooManyRequests || problem.Status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "1")
	}
	w.WriteHeader(problem.Status)
	_ = json.NewEncoder(w).Encode(map[string]Problem{"error": problem}) // there is nobody left to tell
}
