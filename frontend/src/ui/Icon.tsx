import type { IconNode } from "lucide";
import { h } from "preact";
import { classes } from "../lib/classes";
import "./Icon.css";

/** A decoration: whatever it means must be said in text too. */
export function Icon({ shape, spin }: { shape: IconNode; spin?: boolean }) {
  return (
    <svg class={classes("icon", spin && "icon-spin")} viewBox="0 0 24 24" aria-hidden="true">
      {shape.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}
