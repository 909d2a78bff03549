package api

import (
	"net/http"
	"strconv"
	"sync"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"
)

func newUpgrader() websocket.Upgrader {
	return websocket.Upgrader{
		HandshakeTimeout: writeTimeout,
		// Most sockets are silent most of the time, so they share their write buffers.
		WriteBufferSize: 32 << 10, WriteBufferPool: &sync.Pool{},
		CheckOrigin: func(*http.Request) bool { return true }, // admit has checked it, as for every request
		Error: func(w http.ResponseWriter, _ *http.Request, status int, reason error) {
			writeProblem(w, problemf(status, "%v", reason))
		},
	}
}

func (a *API) getGame(c echo.Context) error {
	request, err := a.Hub.Describe(c.Param("id"), c.QueryParam("seat"))
	if err != nil {
		return err
	}
	return a.sendJSON(c, http.StatusOK, request)
}

func (a *API) joinGame(c echo.Context) error {
	ticket, err := a.Hub.Admit(c.Param("id"), c.QueryParam("seat"))
	if err != nil {
		return err
	}
	defer ticket.Release()
	conn, err := a.upgrader.Upgrade(c.Response(), c.Request(), nil)
	if err != nil {
		return nil // the upgrader has answered
	}
	c.Response().Status, c.Response().Committed = http.StatusSwitchingProtocols, true
	presence, _ := strconv.ParseBool(c.QueryParam("presence"))
	ticket.Serve(conn, presence)
	return nil
}
