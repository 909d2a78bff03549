import type { Class } from "../api/schema";
import type { State } from "../graph/space";
import { count } from "../lib/words";
import { Term } from "../ui/Term";
import "./StatePanel.css";

export function StatePanel({ state }: { state: State }) {
  return (
    <section class="stack" aria-labelledby="state-title">
      <h2 id="state-title" class="state-title" aria-live="polite">
        <span class="eyebrow">{state.class ? "Class" : "State"}</span> <code>{state.label}</code>
      </h2>
      {state.class ? <Members {...state.class} /> : state.text !== state.label && <Term text={state.text} />}
    </section>
  );
}

function Members({ members, size }: Class) {
  return (
    <details class="members" open={size <= 4}>
      <summary>{count(size, "member")}</summary>
      <ul aria-label="Members">
        {members.map((text) => (
          <li key={text}>
            <Term text={text} />
          </li>
        ))}
        {size > members.length && <li class="muted small">And {count(size - members.length, "other")}.</li>}
      </ul>
    </details>
  );
}
