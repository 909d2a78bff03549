import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import "./Stage.css";

interface Props {
  sideLabel: string;
  side: ComponentChildren;
  /** When this changes the panel is scrolled back to its top, where the news is. */
  moment?: unknown;
  children: ComponentChildren;
}

/** Graphs, with a panel that scrolls beside them, or on a phone below them. */
export function Stage({ sideLabel, side, moment, children }: Props) {
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    panel.current?.scrollTo(0, 0);
  }, [moment]);
  return (
    <div class="stage">
      <div class="stage-main">{children}</div>
      <aside ref={panel} class="stage-side" aria-label={sideLabel}>
        {side}
      </aside>
    </div>
  );
}
