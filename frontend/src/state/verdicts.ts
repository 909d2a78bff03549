import { computed, effect, signal, untracked } from "@preact/signals";
import { api } from "../api/client";
import { hasStatus } from "../api/http";
import type { Assertion, Progress, Result } from "../api/schema";
import { errors, type Reading, reading, upToDate } from "./outline";

interface Check {
  of?: Reading;
  /** "blocked" means that the text has errors, which are shown elsewhere. */
  phase: "running" | "done" | "cancelled" | "blocked" | "failed";
  /** By the index of the assertion. */
  results: Record<number, Result>;
  /** Those of the text before, by the assertion's text. */
  earlier?: Map<string, Result>;
  progress?: Progress;
  error?: Error;
}

export type VerdictStatus = Result["status"] | "pending" | "unchecked";

export interface Verdict {
  assertion: Assertion;
  status: VerdictStatus;
  /** While the status is pending this is an earlier text's result, kept only so that the page does not jump. */
  result?: Result;
}

export const check = signal<Check>({ phase: "done", results: {} });
let request = new AbortController();

export const verdicts = computed<Verdict[]>(() => {
  const { of, phase, results, earlier } = check.value;
  return (reading.value?.outline?.assertions ?? []).map((assertion) => {
    const result = of === reading.value ? results[assertion.index] : undefined;
    if (!upToDate.value) return { assertion, status: "pending", result };
    if (result) return { assertion, status: result.status, result };
    if (phase !== "running") return { assertion, status: "unchecked" };
    return { assertion, status: "pending", result: earlier?.get(assertion.assertion) };
  });
});

function update(change: Partial<Check>): void {
  check.value = { ...check.value, ...change };
}

export function cancelCheck(): void {
  request.abort();
  update({ phase: "cancelled" });
}

export function runCheck(): void {
  request.abort();
  request = new AbortController();
  const { signal } = request;
  const of = reading.value;
  const before = of?.projectId === check.value.of?.projectId ? Object.values(check.value.results) : [];
  const wanted = of?.outline?.assertions.length;
  check.value = {
    of,
    phase: wanted ? "running" : "done",
    results: {},
    earlier: new Map(before.map((r) => [r.assertion, r])),
  };
  if (!wanted) return;

  const onProgress = (progress: Progress) => update({ progress });
  const onResult = (result: Result) =>
    update({ results: { ...check.value.results, [result.index]: result }, progress: undefined });
  api.check({ source: of.source }, { signal, onProgress, onResult }).then(
    () => signal.aborted || update({ phase: "done" }),
    (error: Error) => {
      const blocked = hasStatus(error, 400) && errors.value.length > 0;
      if (!signal.aborted) update({ phase: blocked ? "blocked" : "failed", error });
    },
  );
}

/** Checks the assertions whenever the text has been read. */
export function watchAssertions(): void {
  effect(() => {
    void reading.value;
    untracked(runCheck);
  });
}
