package room

import (
	"encoding/json"
	"fmt"

	"lockstep/game"
)

// message is a JSON object in pieces, which never change, so that messages can share them.
type message struct{ pieces [][]byte }

func newMessage(pieces ...[]byte) *message { return &message{pieces: pieces} }

func (m *message) size() (bytes int64) {
	for _, piece := range m.pieces {
		bytes += int64(len(piece))
	}
	return bytes
}

// typedMessage adds "type" to the fields of value, of which there must be some.
func typedMessage(kind string, value any) (*message, error) {
	object, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return newMessage(fmt.Appendf(nil, `{"type":%q,`, kind), object[1:]), nil
}

func errorMessage(text string) *message {
	m, _ := typedMessage("error", map[string]string{"message": text}) // a string always encodes
	return m
}

func presenceMessage(count map[game.Role]int) *message {
	return newMessage(fmt.Appendf(nil, `{"type":"presence","attacker":%d,"defender":%d,"watchers":%d}`,
		count[game.Attacker], count[game.Defender], count[""]))
}

type movesPage struct {
	Ply   int         `json:"ply"`
	Moves []game.Move `json:"moves"`
	Total int         `json:"total"`
}

// encodedState is a state message, less what differs between seats. Most of it
// is the history, so each state takes that over from the one before.
type encodedState struct {
	// setup and position are lists of fields, and history a list of ply entries, all without brackets.
	setup, position, history []byte
	ply                      int
	// undoer is the seat that can take a move back, if any.
	undoer game.Role
}

// next encodes a play that extends, or goes back from, the one of s. The zero
// encodedState precedes every play. Only one successor of s may be kept.
func (s encodedState) next(play *game.Play, players Players) (_ encodedState, err error) {
	state := play.State()
	if s.setup == nil {
		if s.setup, err = contentsOf(map[string]any{"players": players, "game": state.Game}); err != nil {
			return s, err
		}
	}
	if state.Ply < s.ply {
		s = encodedState{setup: s.setup}
	}
	for _, entry := range state.History[s.ply:] {
		if err := s.record(entry, players); err != nil {
			return s, err
		}
	}
	s.position, err = contentsOf(struct {
		*game.State
		// These hide the fields of the same names.
		Game    any `json:"game,omitempty"`
		History any `json:"history,omitempty"`
	}{State: &state})
	return s, err
}

func (s *encodedState) record(entry game.Entry, players Players) error {
	encoded, err := json.Marshal(entry)
	if s.ply > 0 {
		s.history = append(s.history, ',')
	}
	s.history = append(s.history, encoded...)
	s.ply++
	if players.of(entry.By) == Human && players.of(entry.By.Other()) == Computer {
		s.undoer = entry.By
	}
	return err
}

// contentsOf returns the fields of an object.
func contentsOf(object any) ([]byte, error) {
	encoded, err := json.Marshal(object)
	if err != nil {
		return nil, err
	}
	return encoded[1 : len(encoded)-1], nil
}

func (s encodedState) forSeat(seat game.Role) *message {
	name, _ := seat.MarshalJSON() // a string always encodes
	head := fmt.Appendf(nil, `{"type":"state","seat":%s,"can_undo":%t,`, name, seat != "" && seat == s.undoer)
	return newMessage(head, s.position, []byte(","), s.setup, []byte(`,"history":[`), s.history, []byte("]}"))
}
