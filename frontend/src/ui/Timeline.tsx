import { ChevronLeft, ChevronRight, SkipBack, SkipForward } from "lucide";
import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { useKeys } from "../lib/useKeys";
import { Button } from "./Button";
import "./Timeline.css";

export interface Moment {
  content: ComponentChildren;
  /** Beside the moment's button, and after it. */
  aside?: ComponentChildren;
  below?: ComponentChildren;
}

interface Props {
  title: string;
  /** The start, and then one for each step. */
  moments: Moment[];
  at: number;
  onSeek: (at: number) => void;
}

/** What has happened so far, to go back and forth in by click or by arrow key. */
export function Timeline({ title, moments, at, onSeek }: Props) {
  const heading = useId();
  const last = moments.length - 1;
  const back = () => onSeek(Math.max(at - 1, 0));
  const forward = () => onSeek(Math.min(at + 1, last));
  useKeys({ ArrowLeft: back, ArrowRight: forward });
  return (
    <section class="stack" aria-labelledby={heading}>
      <div class="section-head">
        <h2 id={heading} class="eyebrow">
          {title}
        </h2>
        <Button look="quiet" icon={SkipBack} label="To the start" aria-disabled={at === 0} onClick={() => onSeek(0)} />
        <Button look="quiet" icon={ChevronLeft} label="One step back" aria-disabled={at === 0} onClick={back} />
        <Button
          look="quiet"
          icon={ChevronRight}
          label="One step forward"
          aria-disabled={at === last}
          onClick={forward}
        />
        <Button
          look="quiet"
          icon={SkipForward}
          label="To the end"
          aria-disabled={at === last}
          onClick={() => onSeek(last)}
        />
      </div>
      <ol class="timeline">
        {moments.map(({ content, aside, below }, i) => (
          <li key={i} class={i > at ? "timeline-ahead" : undefined}>
            <button
              type="button"
              class="timeline-moment"
              aria-current={i === at ? "step" : undefined}
              onClick={() => onSeek(i)}
            >
              {content}
            </button>
            {aside}
            {below && <div class="timeline-below">{below}</div>}
          </li>
        ))}
      </ol>
    </section>
  );
}
