package api

import (
	"context"
	"slices"

	"lockstep/equiv"
	"lockstep/game"
	"lockstep/server/internal/engine"
	"lockstep/verify"
)

type relationInfo struct {
	equiv.Info
	Minimize bool `json:"minimize"`
	Game     bool `json:"game"`
}

func relations() (table []relationInfo) {
	for _, info := range equiv.Relations() {
		table = append(table, relationInfo{Info: info, Minimize: !info.Preorder, Game: slices.Contains(game.Relations(), info.Name)})
	}
	return table
}

// outline caches nothing: it is asked for at every keystroke.
func (a *API) outline(ctx context.Context, source engine.Source) (*verify.Outline, error) {
	return engine.Run(ctx, a.Engine, func(ctx context.Context) (*verify.Outline, error) {
		return verify.Inspect(ctx, "", []byte(source.Text), source.LoadOptions)
	})
}
