package server

import (
	"net/http"
	"reflect"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"lockstep/game"
)

func TestTwoHumansAndAWatcher(t *testing.T) {
	s := start(t, Config{})
	g := s.newGame(choicesGame("human", "human"))
	attacker, defender, watcher := s.join(g.ID, g.Seats.Attacker), s.join(g.ID, g.Seats.Defender), s.join(g.ID, "")
	if attacker.state.Seat != game.Attacker || defender.state.Seat != game.Defender || watcher.state.Seat != "" {
		t.Fatalf("the seats are %q, %q and %q", attacker.state.Seat, defender.state.Seat, watcher.state.Seat)
	}
	play := func(mover, other *socket, side game.Side, action string) {
		mover.move(side, action)
		if !reflect.DeepEqual(other.nextState().State, mover.state.State) || !reflect.DeepEqual(watcher.nextState().State, mover.state.State) {
			t.Fatalf("the clients disagree after ply %d", mover.state.Ply)
		}
	}
	play(attacker, defender, game.Left, "a")
	attacker.say(`{"type":"undo","ply":1}`)
	attacker.expectError("only against the computer")
	play(defender, attacker, game.Right, "a")
	unmatched := map[string]string{"b.0": "c", "c.0": "b"}[attacker.state.Position.Right]
	play(attacker, defender, game.Left, unmatched)
	if end := watcher.state; end.Winner != game.Attacker || end.Turn != "" || end.Ply != 3 || end.Reason == "" || attacker.state.CanUndo {
		t.Errorf("the game ends with %+v", end)
	}
	var review game.Review
	watcher.say(`{"type":"review"}`)
	if watcher.expect("review", &review); review.Favourite != game.Attacker || len(review.Mistakes) != 0 {
		t.Errorf("the review is %+v", review)
	}
}

func TestBadMessagesChangeNothing(t *testing.T) {
	s := start(t, Config{})
	g := s.newGame(choicesGame("human", "human"))
	attacker, defender, watcher := s.join(g.ID, g.Seats.Attacker), s.join(g.ID, g.Seats.Defender), s.join(g.ID, "")
	for _, c := range []struct {
		from          *socket
		message, want string
	}{
		{defender, `{"type":"move","ply":0,"move":0}`, "the attacker's turn"},
		{defender, `{"type":"hint"}`, "the attacker's turn"},
		{watcher, `{"type":"move","ply":0,"move":0}`, "watching"},
		{watcher, `{"type":"resign"}`, "watching"},
		{watcher, `{"type":"hint"}`, "watching"},
		{attacker, `{"type":"review"}`, "when the game is over"},
		{attacker, `{"type":"move","ply":7,"move":0}`, "stale"},
		{attacker, `{"type":"move","move":0}`, `"ply"`},
		{attacker, `{"type":"move","ply":0}`, `"move"`},
		{attacker, `{"type":"move","ply":0,"move":99}`, "99"},
		{attacker, `{"type":"move","ply":0,"move":-1}`, "-1"},
		{attacker, `{"type":"move","ply":"0","move":0}`, "JSON object"},
		{attacker, `{"type":"dance"}`, "unknown message type"},
		{attacker, `{"type":`, "JSON object"},
		{attacker, "\xff\x00", "JSON object"},
		{attacker, ``, "JSON object"},
		{attacker, `{"type":"move","ply":0,"move":0}` + strings.Repeat(" ", 100_000), "longer than"},
	} {
		c.from.say("%s", c.message)
		c.from.expectError(c.want)
	}
	// Sending twice is harmless, and none of the above was shown to anyone else.
	attacker.move(game.Left, "a")
	attacker.say(`{"type":"move","ply":0,"move":0}`)
	attacker.expectError("stale")
	if defender.nextState().Ply != 1 || watcher.nextState().Ply != 1 || s.join(g.ID, "").state.Ply != 1 {
		t.Error("the game is not at ply 1")
	}
}

func TestAHugeMessageClosesOnlyItsSocket(t *testing.T) {
	s := start(t, Config{})
	g := s.newGame(ringGame())
	c := s.join(g.ID, g.Seats.Attacker)
	_ = c.conn.WriteMessage(websocket.TextMessage, make([]byte, 2<<20)) // the server may hang up first
	if _, data, err := c.conn.ReadMessage(); err == nil {
		t.Errorf("the socket stayed open, and got %s", data)
	}
	s.join(g.ID, g.Seats.Attacker).move(game.Left, "a")
}

func TestOnlyOneOfTwoTabsMakesTheMove(t *testing.T) {
	s := start(t, Config{})
	g := s.newGame(choicesGame("human", "human"))
	tabs := []*socket{s.join(g.ID, g.Seats.Attacker), s.join(g.ID, g.Seats.Attacker)}
	for i, tab := range tabs {
		tab.say(`{"type":"move","ply":0,"move":%d}`, tab.state.Moves[i].ID)
	}
	refusals := 0
	for _, tab := range tabs {
		tab.say(`{"type":"moves"}`)
		for kind := ""; kind != "moves"; {
			if kind, _ = tab.read(); kind == "error" {
				refusals++
			}
		}
	}
	if ply := s.join(g.ID, "").state.Ply; ply != 1 || refusals != 1 {
		t.Errorf("%d moves were made and %d refused", ply, refusals)
	}
}

func TestHintsWinAgainstTheComputer(t *testing.T) {
	s := start(t, Config{})
	for name, setup := range map[string]object{
		"bisimulation": choicesGame("human", "computer"),
		"branching":    {"source": "P = a.(tau.b.0 + c.0) + a.b.0; Q = a.(tau.b.0 + c.0);", "left": "P", "right": "Q", "relation": "branching"},
		"simulation":   {"source": choices, "left": "Q", "right": "P", "relation": "sim", "attacker": "computer", "defender": "human"},
		"formula":      {"source": choices, "process": "Q", "formula": "[a]<b>tt"},
		"two files":    {"source": "des (0,1,2)\n(0,\"a\",1)\n", "right_source": "des (0,1,2)\n(0,\"b\",1)\n"},
	} {
		g := s.newGame(setup)
		c := s.join(g.ID, g.Seats.Attacker+g.Seats.Defender)
		for c.state.Turn != "" {
			if c.state.Turn == c.state.Seat {
				var hint game.Hint
				c.say(`{"type":"hint"}`)
				c.expect("hint", &hint)
				c.say(`{"type":"move","ply":%d,"move":%d}`, hint.Ply, hint.Move.ID)
			}
			c.nextState()
		}
		if c.state.Winner != c.state.Seat {
			t.Errorf("%s: the %s lost: %s", name, c.state.Seat, c.state.Reason)
		}
	}
}

func TestUndoAndResign(t *testing.T) {
	s := start(t, Config{})
	g := s.newGame(ringGame())
	c := s.join(g.ID, g.Seats.Attacker)
	if c.state.CanUndo || g.Seats.Defender != "" {
		t.Error("there is something to undo at the start, or a token for the computer")
	}
	for _, side := range []game.Side{game.Left, game.Left} {
		c.move(side, "a")
		c.nextState()
	}
	if !c.state.CanUndo {
		t.Error("there is nothing to undo after two rounds")
	}
	c.say(`{"type":"undo","ply":4}`)
	c.say(`{"type":"undo","ply":4}`)
	c.nextState()
	c.expectError("stale")
	c.move(game.Right, "a")
	c.nextState()
	c.say(`{"type":"resign"}`)
	if end := c.nextState(); end.Winner != game.Defender || end.Ply != 5 || end.History[2].Side != game.Right {
		t.Errorf("the game ends with %+v", end)
	}
	c.say(`{"type":"move","ply":5,"move":0}`)
	c.expectError("over")
}

func TestTheComputerPlaysItselfForAWatcher(t *testing.T) {
	t.Parallel()
	s := start(t, Config{})
	c := s.join(s.newGame(choicesGame("computer", "computer")).ID, "")
	for ply := 1; c.state.Turn != ""; ply++ {
		if c.nextState().Ply != ply {
			t.Fatalf("ply %d was not shown", ply)
		}
	}
	if c.state.Winner != game.Attacker || c.state.Ply != 3 {
		t.Errorf("the %s won after %d moves", c.state.Winner, c.state.Ply)
	}
}

func TestAnInfiniteGameIsPlayedLazily(t *testing.T) {
	s := start(t, Config{MaxStates: 300})
	g := s.newGame(object{"source": counters, "left": "A", "right": "B", "relation": "weak-bisim"})
	c := s.join(g.ID, g.Seats.Attacker)
	c.move(game.Left, "up")
	if state := c.nextState(); !state.Lookahead || state.Turn != game.Attacker {
		t.Errorf("after one round: %+v", state)
	}
}

func TestPresence(t *testing.T) {
	t.Parallel()
	s := start(t, Config{})
	g := s.newGame(choicesGame("human", "human"))
	c, _ := s.dial(g.ID, "presence=true&seat="+g.Seats.Attacker, nil)
	c.nextState()
	type presence struct{ Attacker, Defender, Watchers int }
	await := func(want presence) {
		for got := (presence{}); got != want; {
			c.expect("presence", &got)
		}
	}
	defender := s.join(g.ID, g.Seats.Defender)
	s.join(g.ID, "")
	s.join(g.ID, "")
	await(presence{1, 1, 2})
	defender.conn.Close()
	await(presence{1, 0, 2})
}

func TestJoiningIsRefusedWithAReason(t *testing.T) {
	s := start(t, Config{MaxWatchers: 1})
	g, other := s.newGame(ringGame()), s.newGame(ringGame())
	s.join(g.ID, "")
	for _, c := range []struct {
		id, query, origin string
		status            int
		want              string
	}{
		{"absent", "", "", 404, "no such game"},
		{g.ID, "seat=" + other.Seats.Attacker, "", 403, "no seat"},
		{g.ID, "seat=" + g.Seats.Attacker, "https://other.example", 403, "--public-url"},
		{g.ID, "", "", 503, "--max-watchers"},
	} {
		_, response := s.dial(c.id, c.query, http.Header{"Origin": {c.origin}})
		s.refused(response, c.status, c.want)
	}
	s.refused(s.send("GET", "/api/games/"+other.ID+"/ws", nil), 400, "websocket")
	s.refused(s.send("GET", "/api/games/"+g.ID+"?seat=wrong", nil), 403, "no seat")
	s.join(g.ID, g.Seats.Attacker) // watchers never crowd out a player
}

func TestBadSetupsAreRefused(t *testing.T) {
	s := start(t, Config{})
	for want, change := range map[string]object{
		"robot": {"attacker": "robot"}, "Absent": {"left": "Absent"}, "trace": {"relation": "trace"}, "nonsense": {"relation": "nonsense"},
	} {
		setup := choicesGame("human", "human")
		for field, value := range change {
			setup[field] = value
		}
		s.refused(s.send("POST", "/api/games", setup), 400, want)
	}
}

func TestAChallengeGivesEachVisitorAGame(t *testing.T) {
	s := start(t, Config{})
	var link struct{ ID string }
	s.call("POST", "/api/shares", object{"title": "Week 3", "source": choices, "game": object{"left": "P", "right": "Q"}}, &link)
	var first, second newGame
	s.call("POST", "/api/shares/"+link.ID+"/games", nil, &first)
	s.call("POST", "/api/shares/"+link.ID+"/games", nil, &second)
	s.join(first.ID, first.Seats.Attacker).move(game.Left, "a")
	if fresh := s.join(second.ID, second.Seats.Attacker).state; fresh.Ply != 0 || fresh.Game.Right != "Q" {
		t.Errorf("the second game starts as %+v", fresh)
	}
	var setup struct{ Source, Left, Defender string }
	if s.call("GET", "/api/games/"+second.ID, nil, &setup); setup.Source != choices || setup.Left != "P" || setup.Defender != "computer" {
		t.Errorf("its set-up is %+v", setup)
	}
	s.refused(s.send("POST", "/api/shares", object{"source": choices, "game": object{"left": "P", "right": "Absent"}}), 400, "Absent")
}

func TestSharingKeepsAModelAsItIs(t *testing.T) {
	s := start(t, Config{})
	var link struct{ ID string }
	type shared struct{ Title, Source string }
	want, got := shared{"<b>Draft</b>", "P = a.;\r\n* ünfinished \x00"}, shared{}
	s.call("POST", "/api/shares", object{"title": want.Title, "source": want.Source}, &link)
	if s.call("GET", "/api/shares/"+link.ID, nil, &got); got != want || len(link.ID) < 26 {
		t.Errorf("the link %q gives %q", link.ID, got)
	}
	s.refused(s.send("POST", "/api/shares/"+link.ID+"/games", nil), 400, "no game")
	s.refused(s.send("GET", "/api/shares/absent", nil), 404, "no such link")
}
