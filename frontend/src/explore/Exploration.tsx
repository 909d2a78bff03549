import { useMemo, useState } from "preact/hooks";
import type { Graph, GraphRequest } from "../api/schema";
import type { Drawing } from "../graph/Drawing";
import { GraphView } from "../graph/GraphView";
import { Legend } from "../graph/Legend";
import { type Edge, shortestWay } from "../graph/space";
import { narrow } from "../lib/media";
import { capitalize, count } from "../lib/words";
import { isPlainLts } from "../state/outline";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { Stage } from "../ui/Stage";
import { ProofDialog } from "./ProofDialog";
import { RunPanel } from "./RunPanel";
import { StatePanel } from "./StatePanel";
import { StepsPanel } from "./StepsPanel";
import { useRun } from "./useRun";
import { useUnfolding } from "./useUnfolding";
import "./Exploration.css";

interface Props {
  request: GraphRequest;
  graph: Graph;
  onDrawing: (drawing: Drawing) => void;
}

/** A graph, and a run through it. */
export function Exploration({ request, graph, onDrawing }: Props) {
  const run = useRun(graph.states[0]?.text ?? "");
  const [space, unfolding] = useUnfolding(request, graph, run.edges, run.current);
  const states = useMemo(() => [...space.values()], [space]);
  const [preview, setPreview] = useState<Edge>();
  const [proving, setProving] = useState<Edge>();

  const state = space.get(run.current);
  if (!state) return null;
  const legal = state.edges;
  const marks = {
    current: run.current,
    trail: run.edges.slice(0, run.taken),
    legal,
    targets: legal.map(({ to }) => to),
    preview: preview && legal.includes(preview) ? [preview] : [],
  };
  const goTo = (text: string) => {
    const step = legal.find(({ to }) => to === text);
    if (step) run.take(step);
    else if (text !== run.current) run.replace(shortestWay(space, run.start, text));
  };
  const prove = isPlainLts.value || request.collapse ? undefined : setProving;
  const deadlocks = states.filter(({ deadlock }) => deadlock);
  const nextDeadlock = deadlocks[(deadlocks.indexOf(state) + 1) % deadlocks.length];

  const side = (
    <>
      {run.note && <Notice>{run.note}</Notice>}
      <StatePanel state={state} />
      <StepsPanel
        space={space}
        state={state}
        unfolding={unfolding}
        onTake={run.take}
        onPreview={setPreview}
        onProve={prove}
      />
      <RunPanel space={space} run={run} onProve={prove} />
      {narrow.value && <Legend />}
    </>
  );
  return (
    <Stage sideLabel="The current state" side={side}>
      {graph.diagnostics
        ?.filter(({ severity }) => severity === "warning")
        .slice(0, 1)
        .map(({ message }) => (
          <Notice key={message} tone="warn">
            {capitalize(message)}
          </Notice>
        ))}
      <GraphView
        label={`The graph of ${request.process}`}
        states={states}
        marks={marks}
        onState={goTo}
        onEdge={prove ?? ((edge) => goTo(edge.to))}
        onDrawing={onDrawing}
      />
      <div class="exploration-status">
        <p role="status">
          <strong>{count(states.length, request.collapse ? "class" : "state", request.collapse && "classes")}</strong>,{" "}
          {count(
            states.reduce((sum, { edges }) => sum + edges.length, 0),
            "transition",
          )}
          {states.some(({ frontier }) => frontier) && " so far"}
        </p>
        {nextDeadlock && (
          <Button look="quiet" title="Go to the next deadlock" onClick={() => goTo(nextDeadlock.text)}>
            {count(deadlocks.length, "deadlock")}
          </Button>
        )}
        {!narrow.value && <Legend />}
      </div>
      {proving && <ProofDialog request={request} edge={proving} onClose={() => setProving(undefined)} />}
    </Stage>
  );
}
