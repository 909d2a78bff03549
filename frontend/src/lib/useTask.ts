import { useEffect, useState } from "preact/hooks";

export interface Task<T> {
  /** The latest answer. It stays while the next one is on its way. */
  value: T | undefined;
  error: Error | undefined;
  loading: boolean;
  retry: () => void;
}

/** Runs a request whenever its inputs change, and aborts the one that it replaces. */
export function useTask<T>(run: (signal: AbortSignal) => Promise<T>, inputs: unknown[]): Task<T> {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<{ key: unknown[]; value?: T; error?: Error }>({ key: [] });
  const key = [attempt, ...inputs];

  useEffect(() => {
    const request = new AbortController();
    run(request.signal).then(
      (value) => request.signal.aborted || setOutcome({ key, value }),
      (error: Error) => request.signal.aborted || setOutcome({ key, error }),
    );
    return () => request.abort();
  }, key);

  const loading = key.some((input, i) => !Object.is(input, outcome.key[i]));
  return {
    value: outcome.value,
    error: loading ? undefined : outcome.error,
    loading,
    retry: () => setAttempt(attempt + 1),
  };
}
