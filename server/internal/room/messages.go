package room

import (
	"encoding/json"
	"fmt"

	"lockstep/game"
)

// message is a JSON object in two parts, so that clients can share the long one.
type message struct{ head, tail []byte }

func (m *message) size() int64 { return int64(len(m.head) + len(m.tail)) }

// typedMessage adds "type" to the fields of value, of which there must be some.
func typedMessage(kind string, value any) (*message, error) {
	object, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return &message{head: fmt.Appendf(nil, `{"type":%q,`, kind), tail: object[1:]}, nil
}

func errorMessage(text string) *message {
	m, _ := typedMessage("error", map[string]string{"message": text}) // a string always encodes
	return m
}

func presenceMessage(count map[game.Role]int) *message {
	return &message{head: fmt.Appendf(nil, `{"type":"presence","attacker":%d,"defender":%d,"watchers":%d}`,
		count[game.Attacker], count[game.Defender], count[""])}
}

type movesPage struct {
	Ply   int         `json:"ply"`
	Moves []game.Move `json:"moves"`
	Total int         `json:"total"`
}

// encodedState is a state message without the fields that differ between seats.
type encodedState struct {
	shared *message
	// undoer is the seat that can take a move back, if any.
	undoer game.Role
}

func encodeState(play *game.Play, players Players) (encodedState, error) {
	state := play.State()
	shared, err := typedMessage("state", struct {
		Players Players `json:"players"`
		game.State
	}{players, state})
	encoded := encodedState{shared: shared}
	for _, entry := range state.History {
		if players.of(entry.By) == Human && players.of(entry.By.Other()) == Computer {
			encoded.undoer = entry.By
		}
	}
	return encoded, err
}

func (s encodedState) forSeat(seat game.Role) *message {
	name, _ := seat.MarshalJSON() // a string always encodes
	head := fmt.Appendf(nil, `%s"seat":%s,"can_undo":%t,`, s.shared.head, name, seat != "" && seat == s.undoer)
	return &message{head: head, tail: s.shared.tail}
}
