import { ListTree } from "lucide";
import { useState } from "preact/hooks";
import { type Edge, edgeId, type Space, type State } from "../graph/space";
import { useFocusKeeper } from "../lib/useFocusKeeper";
import { digitKeys, useKeys } from "../lib/useKeys";
import type { Task } from "../lib/useTask";
import { count } from "../lib/words";
import { Action } from "../ui/Action";
import { Button } from "../ui/Button";
import { MoveButton } from "../ui/MoveButton";
import { Notice } from "../ui/Notice";
import { Failure, Loading } from "../ui/Placeholder";

interface Props {
  space: Space;
  state: State;
  unfolding: Task<void>;
  onTake: (edge: Edge) => void;
  onPreview: (edge: Edge | undefined) => void;
  onProve: ((edge: Edge) => void) | undefined;
}

const page = 100;

/** The steps of the current state. */
export function StepsPanel({ space, state, unfolding, onTake, onPreview, onProve }: Props) {
  const list = useFocusKeeper<HTMLUListElement>();
  const [listed, setListed] = useState(page);
  useKeys(digitKeys(state.edges, onTake));
  return (
    <section class="stack" aria-labelledby="steps-title">
      <h2 id="steps-title" class="eyebrow">
        Take a step
      </h2>
      {state.deadlock && <Notice tone="bad">This is a deadlock: no action can ever happen again.</Notice>}
      {!state.deadlock && !state.frontier && state.edges.length === 0 && <p class="muted">There is none.</p>}
      <ul class="moves" ref={list}>
        {state.edges.slice(0, listed).map((edge, i) => {
          const target = space.get(edge.to)?.label;
          const label = `${edge.action} to ${target}`;
          return (
            <li key={edgeId(edge)}>
              <MoveButton
                index={i}
                title={edge.to}
                onClick={() => onTake(edge)}
                onPreview={(on) => onPreview(on ? edge : undefined)}
              >
                <Action name={edge.action} silent={edge.silent} /> <span class="muted">to</span> <code>{target}</code>
              </MoveButton>
              {onProve && (
                <Button look="quiet" icon={ListTree} label={`Proof of ${label}`} onClick={() => onProve(edge)} />
              )}
            </li>
          );
        })}
      </ul>
      {state.edges.length > listed && (
        <Button onClick={() => setListed(listed + page)}>Show more of the {count(state.edges.length, "step")}</Button>
      )}
      {state.frontier && <Rest unfolding={unfolding} />}
    </section>
  );
}

function Rest({ unfolding: { loading, error, retry } }: Pick<Props, "unfolding">) {
  if (loading) return <Loading text="Unfolding…" />;
  if (error) return <Failure title="The state did not unfold" message={error.message} retry={retry} />;
  return <Notice>There may be more steps than these. Unfold more states to see them.</Notice>;
}
