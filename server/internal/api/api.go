// Package api maps HTTP requests to the engine, the rooms and the store.
package api

import (
	"errors"
	"io/fs"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"lockstep/examples"
	"lockstep/server/internal/assets"
	"lockstep/server/internal/engine"
	"lockstep/server/internal/guard"
	"lockstep/server/internal/room"
	"lockstep/server/internal/store"
)

// Config holds what the API stands on.
type Config struct {
	Engine    *engine.Engine
	Hub       *room.Hub
	Links     *store.Shelf
	Workbench *assets.Site
	OpenAPI   string
	Site      *guard.Site
	// Rate bounds each client's requests a second, and MaxBody their size.
	Rate    int
	MaxBody int64
	Log     *slog.Logger
}

// API is an http.Handler.
type API struct {
	Config
	echo     *echo.Echo
	rates    *guard.Rates
	upgrader websocket.Upgrader
	// bodies counts the bytes of large requests and answers that are in memory.
	bodies *semaphore.Weighted
	// warnings keeps a flood of refusals out of the log.
	warnings rate.Sometimes
	// running is held for reading by each request.
	running sync.RWMutex
}

// New returns the API with all its routes.
func New(config Config) *API {
	a := &API{
		Config: config, echo: echo.New(), rates: guard.NewRates(config.Rate), upgrader: newUpgrader(),
		bodies: semaphore.NewWeighted(largeBodies * config.MaxBody), warnings: rate.Sometimes{Interval: time.Second},
	}
	a.echo.Use(a.supervise, a.admit)
	a.echo.Match([]string{http.MethodGet, http.MethodHead}, "/healthz", constant(map[string]string{"status": "ok"}))
	a.echo.GET("/api/openapi.yaml", func(c echo.Context) error {
		return c.Blob(http.StatusOK, "application/yaml", []byte(a.OpenAPI))
	})
	a.routeTexts()
	a.routeQuestions()
	a.routeGames()
	for _, path := range []string{"/", "/index.html", "/licenses.txt", "/assets/*"} {
		a.echo.Match([]string{http.MethodGet, http.MethodHead}, path, a.workbench)
	}
	return a
}

func (a *API) routeTexts() {
	a.echo.GET("/api/relations", constant(relations()))
	a.echo.GET("/api/examples", constant(examples.All()))
	a.echo.POST("/api/import", a.importFile)
	post(a, "/api/outline", http.StatusOK, a.outline)
	post(a, "/api/complete", http.StatusOK, a.complete)
	post(a, "/api/hover", http.StatusOK, a.hover)
	post(a, "/api/format", http.StatusOK, a.format)
}

func (a *API) routeQuestions() {
	post(a, "/api/check", http.StatusOK, a.check)
	post(a, "/api/compare", http.StatusOK, a.compare)
	post(a, "/api/spectrum", http.StatusOK, a.spectrum)
	post(a, "/api/witness", http.StatusOK, a.witness)
	post(a, "/api/certify", http.StatusOK, a.certify)
	post(a, "/api/minimize", http.StatusOK, a.minimize)
	post(a, "/api/info", http.StatusOK, a.info)
	post(a, "/api/graph", http.StatusOK, a.graph)
	post(a, "/api/steps", http.StatusOK, a.steps)
	post(a, "/api/derive", http.StatusOK, a.derive)
	post(a, "/api/export", http.StatusOK, a.export)
}

func (a *API) routeGames() {
	post(a, "/api/shares", http.StatusCreated, a.createShare)
	a.echo.GET("/api/shares/:id", a.getShare)
	a.echo.POST("/api/shares/:id/games", a.acceptChallenge)
	post(a, "/api/games", http.StatusCreated, a.Hub.Create)
	a.echo.GET("/api/games/:id", a.getGame)
	a.echo.GET("/api/games/:id/ws", a.joinGame)
}

// Routes lists the routes, with their parameters written as :name.
func (a *API) Routes() []*echo.Route { return a.echo.Routes() }

func (a *API) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if !a.running.TryRLock() {
		http.Error(w, room.ErrClosing.Error(), http.StatusServiceUnavailable)
		return
	}
	defer a.running.RUnlock()
	a.echo.ServeHTTP(w, r)
}

// Close waits for the requests that are running, and refuses all later ones. Call it once.
func (a *API) Close() { a.running.Lock() }

func constant(value any) echo.HandlerFunc {
	return func(c echo.Context) error { return c.JSON(http.StatusOK, value) }
}

func (a *API) workbench(c echo.Context) error {
	err := a.Workbench.Serve(c.Response(), c.Request(), c.Request().URL.Path[1:])
	if errors.Is(err, fs.ErrNotExist) {
		return echo.ErrNotFound
	}
	return err
}
