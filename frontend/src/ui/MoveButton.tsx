import type { ComponentChildren } from "preact";
import { classes } from "../lib/classes";
import { shorten } from "../lib/words";
import "./MoveButton.css";

interface Props {
  /** Its place in the list, from 0. The first nine have a key. */
  index: number;
  title: string;
  /** A word on why it stands out. */
  remark?: string;
  onClick: () => void;
  onPreview: (active: boolean) => void;
  children: ComponentChildren;
}

/** A step or a move that the user can make. */
export function MoveButton({ index, title, remark, onClick, onPreview, children }: Props) {
  return (
    <button
      type="button"
      class={classes("move", remark && "move-remarked")}
      title={shorten(title, 400)}
      aria-keyshortcuts={index < 9 ? String(index + 1) : undefined}
      onClick={onClick}
      onPointerEnter={(event) => onPreview(event.pointerType === "mouse")}
      onPointerLeave={() => onPreview(false)}
      onFocus={() => onPreview(true)}
      onBlur={() => onPreview(false)}
    >
      <span class="move-text">{children}</span>
      {remark && <strong>{remark}</strong>}
      {index < 9 && (
        <span aria-hidden="true" class="move-key">
          <kbd>{index + 1}</kbd>
        </span>
      )}
    </button>
  );
}
