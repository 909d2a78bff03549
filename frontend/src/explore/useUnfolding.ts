import { useMemo, useState } from "preact/hooks";
import { api } from "../api/client";
import type { Graph, GraphRequest } from "../api/schema";
import { type Edge, type Space, withEdges, withGraph } from "../graph/space";
import { type Task, useTask } from "../lib/useTask";

const mostSuccessors = 200;

/** The graph, grown by a run through it and by the steps of each state at its frontier that becomes the current one. */
export function useUnfolding(
  request: GraphRequest,
  graph: Graph,
  run: readonly Edge[],
  current: string,
): [Space, Task<void>] {
  const [unfolded, setUnfolded] = useState(() => withGraph(new Map(), graph));
  const space = useMemo(() => withEdges(unfolded, run), [unfolded, run]);

  const task = useTask(
    async (signal) => {
      // A class is not a term, so there is no asking for its steps.
      if (request.collapse || !space.get(current)?.frontier) return;
      const { source, weak } = request;
      const { steps } = await api.steps({ source, weak, process: current }, { signal });
      const limit = Math.min(steps.length, mostSuccessors) + 1;
      const around = await api.graph({ source, weak, process: current, limit }, { signal });
      setUnfolded(withGraph(space, around));
    },
    [current],
  );
  return [space, task];
}
