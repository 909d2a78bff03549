package server

import (
	"io"
	"sync"
	"testing"

	"github.com/gorilla/websocket"
)

// BenchmarkHall plays 20 rounds against the computer in each of 200 games at
// once, so its time is that of 4,000 rounds. bench/load measures reply times.
func BenchmarkHall(b *testing.B) {
	s := start(b, Config{MessageRate: 1e6})
	setup := object{
		"source": "L(n) = a.L((n + 1) % 300) + b.L((n + 1) % 300); R(n) = a.tau.R((n + 1) % 300) + b.R((n + 1) % 300);",
		"left":   "L(0)", "right": "R(0)", "relation": "weak-bisim",
	}
	b.ReportAllocs()
	for b.Loop() {
		b.StopTimer()
		var conns []*websocket.Conn
		for range 200 {
			g := s.newGame(setup)
			conns = append(conns, s.join(g.ID, g.Seats.Attacker).conn)
		}
		b.StartTimer()
		var players sync.WaitGroup
		for _, conn := range conns {
			players.Go(func() {
				if err := playRounds(conn, 20); err != nil {
					b.Error(err)
				}
			})
		}
		players.Wait()
	}
}

func playRounds(conn *websocket.Conn, rounds int) error {
	defer conn.Close()
	for ply := range 2 * rounds {
		if ply%2 == 0 {
			if err := conn.WriteJSON(object{"type": "move", "ply": ply, "move": 0}); err != nil {
				return err
			}
		}
		_, r, err := conn.NextReader()
		if err == nil {
			_, err = io.Copy(io.Discard, r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
