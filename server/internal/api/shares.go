package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"

	"lockstep/server/internal/engine"
	"lockstep/server/internal/room"
	"lockstep/server/internal/store"
	"lockstep/server/internal/token"
)

// share is a saved model, which with a game is a challenge. It is stored as
// JSON, with the source as the item's text.
type share struct {
	engine.Source
	Title string      `json:"title,omitempty"`
	Game  *room.Setup `json:"game,omitempty"`
}

type created struct {
	ID string `json:"id"`
}

// createShare saves a model even if it has errors, but a challenge only if it can be played.
func (a *API) createShare(ctx context.Context, s share) (created, error) {
	if s.Game != nil {
		request := room.Request{Source: s.Source, Setup: *s.Game}
		if err := a.Hub.Validate(ctx, &request); err != nil {
			return created{}, err
		}
		s.Game = &request.Setup
	}
	id, source := token.New(), s.Text
	s.Text = ""
	record, err := json.Marshal(s)
	if err != nil {
		return created{}, err
	}
	return created{ID: id}, a.Links.Add(id, record, source)
}

func (a *API) fetchShare(id string) (s share, err error) {
	item, err := a.Links.Get(id)
	if errors.Is(err, store.ErrNotFound) {
		return s, problemf(http.StatusNotFound, "there is no such link on this server")
	} else if err != nil {
		return s, err
	}
	if err := json.Unmarshal(item.Record, &s); err != nil {
		return s, fmt.Errorf("reading a stored link: %w", err)
	}
	s.Text = item.Text
	return s, nil
}

func (a *API) getShare(c echo.Context) error {
	s, err := a.fetchShare(c.Param("id"))
	if err != nil {
		return err
	}
	return a.sendJSON(c, http.StatusOK, s)
}

func (a *API) acceptChallenge(c echo.Context) error {
	s, err := a.fetchShare(c.Param("id"))
	if err != nil {
		return err
	}
	if s.Game == nil {
		return problemf(http.StatusBadRequest, "this link is to a model, and sets up no game")
	}
	return a.holding(len(s.Text)+len(s.Game.RightSource), func() error {
		return a.respond(c, http.StatusCreated, func(ctx context.Context) (any, error) {
			return a.Hub.Create(ctx, room.Request{Source: s.Source, Setup: *s.Game})
		})
	})
}
