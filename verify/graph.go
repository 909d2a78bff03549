package verify

import (
	"context"

	"lockstep/lts"
)

// Bounds on the states of a Graph.
const (
	DefaultGraphStates = 200
	MaxGraphStates     = 5000
)

// maxGraphTransitions is more than can be drawn.
const maxGraphTransitions = 20_000

// Graph returns a bounded view of a process, which may be infinite unless it is collapsed.
func (m *Model) Graph(ctx context.Context, req GraphRequest) (*Graph, error) {
	limit := min(pick(req.Limit > 0, req.Limit, DefaultGraphStates), MaxGraphStates)
	if req.Collapse == "" {
		p, err := m.process(req.Process, req.Options)
		if err != nil {
			return nil, err
		}
		system, err := p.viewed(ctx, 2*MaxGraphStates)
		if err != nil {
			return nil, err
		}
		graph, _, err := graphOf(ctx, system, limit, req.Weak, p.timed())
		return graph, err
	}

	quotient, err := m.Minimize(ctx, MinimizeRequest{ProcessRequest: req.ProcessRequest, Relation: req.Collapse, Members: true})
	if err != nil {
		return nil, err
	}
	graph, states, err := graphOf(ctx, quotient.LTS, limit, req.Weak, m.program != nil)
	if err != nil {
		return nil, err
	}
	for i, s := range states {
		class := &quotient.Classes[s]
		if graph.States[i].Class = class; len(class.Members) > 0 {
			graph.States[i].Text = class.Members[0]
		}
	}
	graph.Diagnostics = quotient.Diagnostics
	return graph, nil
}

// graphOf searches breadth first. It also returns which state each of the graph's is.
func graphOf(ctx context.Context, system lts.System, limit int, weak, timed bool) (*Graph, []lts.State, error) {
	graph := &Graph{Transitions: []GraphTransition{}, Complete: true}
	var states []lts.State
	index, size := map[lts.State]int{}, 0
	include := func(s lts.State) (int, bool) {
		i, known := index[s]
		if known || len(states) == limit || size > maxTextBytes {
			return i, known
		}
		index[s], states = len(states), append(states, s)
		graph.States = append(graph.States, GraphState{Text: system.StateText(s)})
		size += len(graph.States[index[s]].Text)
		return index[s], true
	}
	include(system.Start())

	for from := 0; from < len(states); from++ {
		if len(graph.Transitions) == maxGraphTransitions {
			graph.States[from].Frontier, graph.Complete = true, false
			continue
		}
		moves, frontier, err := movesOf(ctx, system, states[from], weak)
		if err != nil {
			return nil, nil, err
		}
		graph.States[from].Deadlock = !frontier && len(moves) == 0
		for _, move := range moves {
			to, shown := 0, len(graph.Transitions) < maxGraphTransitions
			if shown {
				to, shown = include(move.Target)
			}
			if shown {
				graph.Transitions = append(graph.Transitions, GraphTransition{From: from, Action: move.Action, Silent: move.Silent, To: to})
			}
			frontier = frontier || !shown
		}
		graph.States[from].Frontier = frontier
		graph.Complete = graph.Complete && !frontier
	}
	if timed {
		graph.markIdling()
	}
	return graph, states, ctx.Err()
}
