import { useMemo } from "preact/hooks";
import { type Edge, edgeId, edgesOf } from "../graph/space";
import { changeExplorer, explorer } from "../state/explorer";
import { source } from "../state/projects";

export type RunControl = ReturnType<typeof useRun>;

/** The user's run from a start state. It is forgotten when the model changes. */
export function useRun(start: string) {
  const stored = explorer.value.run;
  const run = stored?.source === source.value ? stored : undefined;
  const edges = useMemo(() => edgesOf(start, run?.steps ?? []), [start, run?.steps]);
  const taken = run?.taken ?? 0;

  const replace = (way: readonly Edge[]) => {
    const steps = way.map(({ action, silent = false, to }) => ({ action, silent, target: to }));
    changeExplorer({ run: { source: source.value, steps, taken: steps.length } });
  };
  const seek = (to: number) =>
    run && changeExplorer({ run: { ...run, taken: Math.min(Math.max(to, 0), edges.length) } });
  const take = (edge: Edge) => {
    const planned = edges[taken];
    if (planned && edgeId(planned) === edgeId(edge)) seek(taken + 1);
    else replace([...edges.slice(0, taken), edge]);
  };
  return {
    start,
    edges,
    taken,
    current: edges[taken - 1]?.to ?? start,
    loop: run?.loop,
    note: run?.note,
    take,
    seek,
    replace,
  };
}
