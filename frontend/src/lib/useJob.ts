import { useRef, useState } from "preact/hooks";
import type { Watch } from "../api/http";
import type { Progress } from "../api/schema";
import { type Task, useTask } from "./useTask";

export interface Job<T> extends Task<T> {
  progress: Progress | undefined;
  /** Stops the job, which then fails. */
  cancel: () => void;
}

/** A task that may run long, so that it reports progress and can be cancelled. */
export function useJob<T>(run: (watch: Watch) => Promise<T>, inputs: unknown[]): Job<T> {
  const [progress, onProgress] = useState<Progress>();
  const running = useRef<AbortController>(null);
  const task = useTask((replaced) => {
    const job = new AbortController();
    running.current = job;
    replaced.addEventListener("abort", () => job.abort());
    onProgress(undefined);
    return run({ signal: job.signal, onProgress });
  }, inputs);
  return { ...task, progress, cancel: () => running.current?.abort(new Error("You cancelled it.")) };
}
