package room

import (
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"go.uber.org/goleak"

	"lockstep/game"
	"lockstep/server/internal/engine"
	"lockstep/server/internal/store"
)

// These tests need short delays or a look inside. The protocol is tested in package server.

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type table struct {
	t    *testing.T
	hub  *Hub
	url  string
	game NewGame
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newTable sets up a long game against the computer, in which the action has the given name.
func newTable(t *testing.T, action string, adjust func(*Timing)) *table {
	t.Parallel()
	db, err := store.Open(t.TempDir(), 1<<30)
	must(t, err)
	timing := DefaultTiming()
	adjust(&timing)
	hub := NewHub(Config{
		Engine: engine.New(engine.Config{Width: 2, Queue: 10, Timeout: time.Minute, CacheBytes: 1 << 30}),
		Games:  db.Games, Log: slog.Default(), Explain: error.Error, MaxWatchers: 10, MessageRate: 1e6, Timing: timing,
	})
	var request Request
	request.Text = "R(n) = " + action + ".R((n + 1) % 500);"
	request.Left, request.Right = "R(0)", "R(1)"
	created, err := hub.Create(t.Context(), request)
	must(t, err)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if ticket, err := hub.Admit(created.ID, r.URL.RawQuery); err == nil {
			defer ticket.Release()
			if conn, err := new(websocket.Upgrader).Upgrade(w, r, nil); err == nil {
				ticket.Serve(conn, false)
			}
		}
	}))
	t.Cleanup(func() { server.Close(); hub.Close(); db.Close() })
	return &table{t: t, hub: hub, url: "ws" + strings.TrimPrefix(server.URL, "http"), game: created}
}

func (tb *table) join(seat game.Role) *websocket.Conn {
	conn, _, err := new(websocket.Dialer).Dial(tb.url+"?"+tb.game.Seats[seat], nil)
	must(tb.t, err)
	tb.t.Cleanup(func() { conn.Close() })
	must(tb.t, conn.SetReadDeadline(time.Now().Add(time.Minute)))
	_, _, err = conn.ReadMessage()
	must(tb.t, err)
	return conn
}

func (tb *table) playRound(conn *websocket.Conn, round int) {
	must(tb.t, conn.WriteJSON(map[string]any{"type": "move", "ply": 2 * round, "move": 0}))
	for ply := 2*round + 1; ply <= 2*round+2; ply++ {
		var state struct{ Ply int }
		if must(tb.t, conn.ReadJSON(&state)); state.Ply != ply {
			tb.t.Fatalf("got ply %d, want %d", state.Ply, ply)
		}
	}
}

const noRoom = -1

// look returns the number of sockets, and whether the game is in memory.
func (tb *table) look() (sockets int, loaded bool) {
	tb.hub.mu.Lock()
	r := tb.hub.rooms[tb.game.ID]
	tb.hub.mu.Unlock()
	if r == nil {
		return noRoom, false
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.clients), r.loaded != nil
}

func (tb *table) await(wantSockets int, wantLoaded bool) {
	tb.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(time.Millisecond) {
		sockets, loaded := tb.look()
		if sockets == wantSockets && loaded == wantLoaded {
			return
		}
		if time.Now().After(deadline) {
			tb.t.Fatalf("%d sockets, in memory: %v", sockets, loaded)
		}
	}
}

func TestAnIdleGameLeavesMemoryAndComesBack(t *testing.T) {
	tb := newTable(t, "a", func(timing *Timing) { timing.Idle = 5 * time.Millisecond })
	conn := tb.join(game.Attacker)
	for round := range 3 {
		tb.await(1, false)
		tb.playRound(conn, round)
	}
	conn.Close()
	tb.await(noRoom, false)
}

func TestOnlyASocketThatIgnoresPingsIsDropped(t *testing.T) {
	tb := newTable(t, "a", func(timing *Timing) { timing.Ping, timing.Write = 20*time.Millisecond, time.Second })
	alive := tb.join("")
	go func() { _, _, _ = alive.ReadMessage() }() // reading answers the pings
	tb.join("")
	tb.await(1, true)
	time.Sleep(100 * time.Millisecond)
	if sockets, _ := tb.look(); sockets != 1 {
		t.Error("the socket that answered was dropped too")
	}
}

func TestAStalledWatcherIsDroppedWhilePlayGoesOn(t *testing.T) {
	tb := newTable(t, strings.Repeat("a", 200), func(timing *Timing) { timing.Write = time.Hour })
	player := tb.join(game.Attacker)
	tb.join("")
	for round := 0; ; round++ {
		tb.playRound(player, round)
		if sockets, _ := tb.look(); sockets == 1 {
			return
		}
	}
}

func TestAClientMayAskFasterThanItReads(t *testing.T) {
	tb := newTable(t, "a", func(*Timing) {})
	conn := tb.join("")
	for range 4 * maxQueued {
		must(t, conn.WriteMessage(websocket.TextMessage, nil))
	}
	for range 4 * maxQueued {
		_, _, err := conn.ReadMessage()
		must(t, err)
	}
}
