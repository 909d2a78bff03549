import type { Failure, JobEvent, Problem, Progress, Result } from "./schema";

/** A refusal by the server, or with status 0 a failure to reach it. */
export class ApiError extends Error {
  readonly status: number;

  constructor({ message, status }: Pick<Problem, "message" | "status">) {
    super(message);
    this.status = status;
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return error instanceof ApiError && statuses.includes(error.status);
}

/** How a caller follows a request, and stops it. */
export interface Watch {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onResult?: (result: Result) => void;
}

const stream = "application/x-ndjson";
const unreachable = { status: 0, message: "The server cannot be reached. Is Lockstep still running?" };

/** Sends a request. The path is taken relative to the page, which a proxy may serve under any prefix. */
export async function send<T>(method: string, path: string, body?: object, watch: Watch = {}): Promise<T> {
  const raw = body instanceof Blob;
  try {
    const response = await fetch(`.${path}`, {
      method,
      body: raw ? body : JSON.stringify(body),
      headers: {
        Accept: watch.onProgress || watch.onResult ? stream : "application/json",
        ...(body && { "Content-Type": raw ? "application/octet-stream" : "application/json" }),
      },
      signal: watch.signal,
    });
    if (!response.ok) throw await refusal(response);
    const streamed = response.body && response.headers.get("Content-Type")?.startsWith(stream);
    return (await (streamed ? follow(response.body, watch) : response.json())) as T;
  } catch (error) {
    throw error instanceof ApiError || watch.signal?.aborted ? error : new ApiError(unreachable);
  }
}

async function refusal(response: Response): Promise<ApiError> {
  const failure: Partial<Failure> | null = await response.json().catch(() => null);
  const message = failure?.error?.message ?? `The server answered with status ${response.status}.`;
  return new ApiError({ message, status: response.status });
}

async function follow(body: ReadableStream<Uint8Array<ArrayBuffer>>, watch: Watch): Promise<unknown> {
  for await (const line of lines(body)) {
    const event: JobEvent = JSON.parse(line);
    if (watch.signal?.aborted) break;
    if (event.type === "progress") watch.onProgress?.(event.progress);
    if (event.type === "result") watch.onResult?.(event.result);
    if (event.type === "error") throw new ApiError(event.error);
    if (event.type === "done") return event.value;
  }
  throw new ApiError(unreachable);
}

async function* lines(body: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<string> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const whole = (rest + chunk.value).split("\n");
    rest = whole.pop() ?? "";
    yield* whole.filter(Boolean);
  }
}
