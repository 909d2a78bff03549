import type { Progress } from "../api/schema";
import { capitalize } from "../lib/words";
import { Button } from "./Button";
import { Loading } from "./Placeholder";

export function progressText(progress: Progress | undefined, otherwise: string): string {
  if (!progress) return otherwise;
  if (progress.phase === "waiting") return "Waiting for the server…";
  if (progress.done === 0) return `${capitalize(progress.phase)}…`;
  const total = progress.total ? ` of ${progress.total.toLocaleString("en")}` : "";
  return `${capitalize(progress.phase)}: ${progress.done.toLocaleString("en")}${total} ${progress.unit}`;
}

/** The loading state of a job. */
export function Working({ text, job }: { text: string; job: { progress?: Progress; cancel: () => void } }) {
  return (
    <Loading text={progressText(job.progress, text)}>
      <Button onClick={job.cancel}>Cancel</Button>
    </Loading>
  );
}
