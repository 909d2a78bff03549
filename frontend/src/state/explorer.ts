import type { Path, Relation, Step } from "../api/schema";
import { closeDialog } from "./dialogs";
import { likelyProcess } from "./outline";
import { perProject } from "./perProject";
import { source } from "./projects";
import { go } from "./router";

/** What the explorer draws. */
export interface Subject {
  process: string;
  weak: boolean;
  collapse: Relation | undefined;
  limit: number;
}

/** A run that the user steps through. */
export interface Run {
  /** The text of the model that it is a run of. */
  source: string;
  steps: Step[];
  /** How many of the steps have been taken. Those that were taken back stay until another is chosen. */
  taken: number;
  /** The index of the step with which a lasso's loop begins. */
  loop?: number;
  /** What the run shows, if it is the evidence of a verdict. */
  note?: string;
}

export const [explorer, changeExplorer] = perProject<Subject & { run?: Run }>(() => ({
  process: likelyProcess.value,
  weak: false,
  collapse: undefined,
  limit: 100,
}));

/** Opens the explorer on a run of the process. */
export function showPath(process: string, path: Path, note: string): void {
  const single = (steps: Step[] = []) => steps.flatMap((step) => step.via ?? [step]);
  const [stem, loop] = [single(path.steps), single(path.loop)];
  const steps = [...stem, ...loop];
  const omitted = path.omitted ? ` The last ${path.omitted} steps are left out.` : "";
  const run = {
    source: source.value,
    steps,
    taken: steps.length,
    loop: loop.length > 0 ? stem.length : undefined,
    note: note + omitted,
  };
  changeExplorer({ process, weak: false, collapse: undefined, run });
  closeDialog();
  go("/explore");
}
