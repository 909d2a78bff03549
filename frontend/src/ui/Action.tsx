import { classes } from "../lib/classes";
import { actionLabel } from "../lib/words";
import "./Action.css";

/** The label of a step. A silent one is dashed, as its edge is in a graph. */
export function Action({ name, silent = name === "tau" }: { name: string; silent?: boolean }) {
  return <code class={classes("action", silent && "action-silent")}>{actionLabel(name)}</code>;
}
