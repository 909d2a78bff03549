import { ListTree, Repeat } from "lucide";
import type { Edge, Space } from "../graph/space";
import { Action } from "../ui/Action";
import { Button } from "../ui/Button";
import { Icon } from "../ui/Icon";
import { type Moment, Timeline } from "../ui/Timeline";
import type { RunControl } from "./useRun";

interface Props {
  space: Space;
  run: RunControl;
  onProve: ((edge: Edge) => void) | undefined;
}

/** The steps taken so far. */
export function RunPanel({ space, run, onProve }: Props) {
  const name = (text: string) => <code>{space.get(text)?.label}</code>;
  const loopNote = (
    <span class="muted small">
      <Icon shape={Repeat} /> The steps from here on repeat for ever.
    </span>
  );
  const start: Moment = {
    content: (
      <>
        <span class="muted">Start in</span> {name(run.start)}
      </>
    ),
  };
  const steps = run.edges.map(
    (edge, i): Moment => ({
      content: (
        <>
          <Action name={edge.action} silent={edge.silent} /> <span class="muted">to</span> {name(edge.to)}
        </>
      ),
      aside: onProve && (
        <Button look="quiet" icon={ListTree} label={`Proof of step ${i + 1}`} onClick={() => onProve(edge)} />
      ),
    }),
  );
  const moments = [start, ...steps].map((moment, i) => (i === run.loop ? { ...moment, below: loopNote } : moment));
  return <Timeline title="Trace" moments={moments} at={run.taken} onSeek={run.seek} />;
}
