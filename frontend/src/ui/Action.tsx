import { classes } from "../lib/classes";
import { actionLabel } from "../lib/words";
import "./Action.css";

interface Props {
  name: string;
  silent?: boolean;
  /** How often in a row it is done. */
  times?: number;
}

/** The label of a step. A silent one is dashed, as its edge is in a graph. */
export function Action({ name, silent = name === "tau", times = 1 }: Props) {
  return (
    <code class={classes("action", silent && "action-silent")}>
      {actionLabel(name)}
      {times > 1 && ` ×${times}`}
    </code>
  );
}
