import { useMemo, useState } from "preact/hooks";
import { api } from "../api/client";
import type { GameRequest, Move, Position, Side, StateMessage } from "../api/schema";
import { type Edge, edgesOf, type Space, withEdges, withGraph } from "../graph/space";
import { useTask } from "../lib/useTask";
import { shorten } from "../lib/words";
import type { Session } from "./Session";

export type BoardModel = ReturnType<typeof useBoard>;

const firstGraph = 200;
const laterGraphs = 30;

export function positionAt({ game, history }: StateMessage, ply: number): Position {
  return history[ply - 1]?.position ?? game.start;
}

/** The edges that a move takes on one side, from the position before it. */
export function wayOf(move: Move, before: Position, side: Side): Edge[] {
  return move.side === side ? edgesOf(before[side] ?? "", move.path) : [];
}

/** All that is known of one side of a game. It is fetched around the current state as the game goes on. */
export function useBoard(side: Side, setup: GameRequest, session: Session, state: StateMessage) {
  const ply = session.shownPly.value;
  const moves = session.moves.value;
  const start = state.game.start[side];
  const current = positionAt(state, ply)[side] ?? "";
  const [fetched, setFetched] = useState<Space>();

  const fetching = useTask(
    async (signal) => {
      if (start === undefined || (fetched?.get(current) && !fetched.get(current)?.frontier)) return;
      const { tau, literal, format, internal, right_source } = setup;
      const model =
        side === "right" && right_source ? { source: right_source } : { source: setup.source, format, internal };
      const [process, limit] = fetched ? [current, laterGraphs] : [start, firstGraph];
      const graph = await api.graph({ ...model, tau, literal, process, limit }, { signal });
      setFetched(withGraph(fetched ? space : new Map(), graph));
    },
    [fetched && current],
  );

  const ways = useMemo(() => state.history.map((entry, i) => wayOf(entry, positionAt(state, i), side)), [state]);
  const options = useMemo(
    () => moves.filter((move) => move.side === side).map((move) => ({ move, way: wayOf(move, state.position, side) })),
    [moves],
  );
  // Every state that the game names gets a label, even before the graph around it has come.
  const space: Space = useMemo(
    () => withEdges(fetched ?? new Map(), [...ways.flat(), ...options.flatMap(({ way }) => way)]),
    [fetched, ways, options],
  );

  return {
    side,
    name: state.game[side] ?? "",
    current,
    space,
    options,
    /** The way of the latest move on this side. */
    trail: ways.slice(0, ply).findLast((way) => way.length > 0) ?? [],
    loaded: fetched !== undefined,
    fetching,
    labelOf: (text: string) => space.get(text)?.label ?? shorten(text, 16),
  };
}
