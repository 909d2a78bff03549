import type { ComponentChildren } from "preact";
import "./Stage.css";

interface Props {
  sideLabel: string;
  side: ComponentChildren;
  children: ComponentChildren;
}

/** Graphs, with a panel that scrolls beside them, or on a phone below them. */
export function Stage({ sideLabel, side, children }: Props) {
  return (
    <div class="stage">
      <div class="stage-main">{children}</div>
      <aside class="stage-side" aria-label={sideLabel}>
        {side}
      </aside>
    </div>
  );
}
