package server

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"lockstep/game"
	"lockstep/server/internal/store"
)

func TestPlayersRejoinAfterADropAndARestart(t *testing.T) {
	dir := t.TempDir()
	s := start(t, Config{DataDir: dir})
	g := s.newGame(ringGame())
	c := s.join(g.ID, g.Seats.Attacker)
	c.move(game.Left, "a")
	c.nextState()
	c.say(`{"type":"undo","ply":2}`)
	c.nextState()
	c.move(game.Right, "a")
	before := c.nextState()
	c.conn.Close()
	if c = s.join(g.ID, g.Seats.Attacker); !reflect.DeepEqual(c.state, before) {
		t.Errorf("after a drop the state is %+v, want %+v", c.state, before)
	}
	must(t, s.server.Close())
	if _, _, err := c.conn.ReadMessage(); !websocket.IsCloseError(err, websocket.CloseGoingAway) {
		t.Errorf("the server left with %v", err)
	}
	if c = start(t, Config{DataDir: dir}).join(g.ID, g.Seats.Attacker); !reflect.DeepEqual(c.state, before) {
		t.Errorf("after a restart the state is %+v, want %+v", c.state, before)
	}
	c.move(game.Left, "a")
}

// startProcess starts a server in a process of its own.
func startProcess(t *testing.T, dir string) (s *site, kill func()) {
	cmd := exec.Command(os.Args[0])
	cmd.Env, cmd.Stderr = append(os.Environ(), childDataDir+"="+dir), os.Stderr
	_, err := cmd.StdinPipe()
	must(t, err)
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	kill = func() { _, _ = cmd.Process.Kill(), cmd.Wait() }
	t.Cleanup(kill)
	url, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	return connect(t, strings.TrimSpace(url)), kill
}

func TestKillingTheProcessLosesNoAcknowledgedMove(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s, kill := startProcess(t, dir)
	games := make([]newGame, 4)
	players := make([]*socket, len(games))
	for i := range games {
		games[i] = s.newGame(ringGame())
		players[i] = s.join(games[i].ID, games[i].Seats.Attacker)
	}
	for range 3 {
		// At the kill, some moves have just been acknowledged and others are on their way.
		for i, c := range players {
			c.move(game.Left, "a")
			if i%2 == 0 {
				c.nextState()
				c.say(`{"type":"move","ply":%d,"move":%d}`, c.state.Ply, c.state.Moves[0].ID)
			}
		}
		kill()
		s, kill = startProcess(t, dir)
		for i, g := range games {
			seen := players[i].state
			c := s.join(g.ID, g.Seats.Attacker)
			if c.state.Turn == game.Defender {
				c.nextState() // the computer takes up its answer
			}
			if c.state.Ply < seen.Ply || c.state.Ply > seen.Ply+2 || !reflect.DeepEqual(c.state.History[:seen.Ply], seen.History) {
				t.Fatalf("game %d had the history %v, and now has %v", i, seen.History, c.state.History)
			}
			players[i] = c
		}
	}
}

func TestTokensAreNeitherLoggedNorStoredNorShown(t *testing.T) {
	dir := t.TempDir()
	logFile, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer logFile.Close()
	s := start(t, Config{DataDir: dir, Log: slog.New(slog.NewTextHandler(logFile, &slog.HandlerOptions{Level: slog.LevelDebug}))})
	g := s.newGame(choicesGame("human", "human"))
	watcher := s.join(g.ID, "")
	s.join(g.ID, g.Seats.Attacker).move(game.Left, "a")
	s.dial(g.ID, "seat=x"+g.Seats.Defender, nil)
	s.send("GET", "/absent/"+g.Seats.Defender, nil)
	_, shown := watcher.read()
	setup := s.call("GET", "/api/games/"+g.ID, nil, nil)
	must(t, s.server.Close())
	log, _ := os.ReadFile(logFile.Name())
	stored, _ := os.ReadFile(filepath.Join(dir, store.FileName))
	if !bytes.Contains(log, []byte("/api/games/:id/ws")) || !bytes.Contains(stored, []byte(g.ID)) || bytes.Contains(log, []byte(g.ID)) {
		t.Errorf("the store should name the game, and the log only the route:\n%s", log)
	}
	for place, data := range map[string][]byte{"log": log, "store": stored, "state": shown, "set-up": setup} {
		if bytes.Contains(data, []byte(g.Seats.Attacker)) || bytes.Contains(data, []byte(g.Seats.Defender)) {
			t.Errorf("the %s holds a token", place)
		}
	}
}

func TestAFullStoreRefusesNewGamesAndKeepsTheOldOnes(t *testing.T) {
	s := start(t, Config{MaxStore: 16 << 10})
	g := s.newGame(ringGame())
	for range 10 {
		s.send("POST", "/api/games", ringGame())
	}
	s.refused(s.send("POST", "/api/games", ringGame()), 507, "--max-store")
	s.call("POST", "/api/shares", object{"source": choices}, nil)

	c := s.join(g.ID, g.Seats.Attacker)
	c.move(game.Left, "a")
	c.nextState()
	for kind := "state"; kind == "state"; c.state.Ply++ {
		if c.state.Ply%2 == 0 {
			c.say(`{"type":"move","ply":%d,"move":0}`, c.state.Ply)
		}
		var data []byte
		if kind, data = c.read(); kind == "error" && !bytes.Contains(data, []byte("--max-store")) {
			t.Fatalf("got %s", data)
		}
	}
	if stored := s.join(g.ID, "").state.Ply; stored != c.state.Ply-1 {
		t.Errorf("%d moves were acknowledged, and %d are stored", c.state.Ply-1, stored)
	}
}

func TestStartingFailsWithTheCause(t *testing.T) {
	dir := t.TempDir()
	running := start(t, Config{DataDir: dir})
	file := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(file, nil, 0o600))
	for want, config := range map[string]Config{
		"already in use": {Addr: strings.TrimPrefix(running.url, "http://"), DataDir: t.TempDir()},
		"locked":         {Addr: "127.0.0.1:0", DataDir: dir},
		"data directory": {Addr: "127.0.0.1:0", DataDir: file},
		"HOST:PORT":      {Addr: "8080", DataDir: t.TempDir()},
		"--jobs":         {Addr: "127.0.0.1:0", DataDir: t.TempDir(), Jobs: -1},
	} {
		if _, err := New(config); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	running.call("GET", "/healthz", nil, nil)
}

// The fixture was written by the first version, and must open for ever. Never write it anew.
func TestAVersion1StoreOpens(t *testing.T) {
	zipped, err := os.ReadFile("testdata/store-v1.db.gz")
	must(t, err)
	r, err := gzip.NewReader(bytes.NewReader(zipped))
	must(t, err)
	data, err := io.ReadAll(r)
	must(t, err)
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, store.FileName), data, 0o600))
	s := start(t, Config{DataDir: dir, MaxStates: 500})
	var contents struct {
		Challenge string
		Games     []struct {
			Name, ID, Token string
			Winner          game.Role
			Actions         []string
		}
	}
	data, err = os.ReadFile("testdata/store-v1.json")
	must(t, err)
	must(t, json.Unmarshal(data, &contents))
	s.call("POST", "/api/shares/"+contents.Challenge+"/games", nil, nil)
	for _, g := range contents.Games {
		state := s.join(g.ID, g.Token).state
		var actions []string
		for _, entry := range state.History {
			actions = append(actions, fmt.Sprint(entry.By, " ", entry.Kind, " ", entry.Side, " ", entry.Action))
		}
		if state.Seat == "" || state.Winner != g.Winner || !reflect.DeepEqual(actions, g.Actions) {
			t.Errorf("%s: got %q, won by %q", g.Name, actions, state.Winner)
		}
	}
}
