import { api } from "../api/client";
import type { Watch } from "../api/http";
import type { Outline, Result } from "../api/schema";
import type { Property } from "./templates";

/** Only Lockstep's own language has a place for assertions. */
export function takesAssertions(outline: Outline | undefined): boolean {
  return outline?.format === "ccs";
}

/** The model with the property at its end. Fails unless the server then reads one more assertion and no new error. */
export async function withProperty(
  source: string,
  before: Outline,
  { definitions, claim }: Property,
  signal?: AbortSignal,
): Promise<string> {
  const errorsOf = ({ diagnostics }: Outline) => diagnostics.filter(({ severity }) => severity === "error");
  const addition = `${[...definitions, `assert ${claim};`].join("\n")}\n`;
  const body = source.trimEnd();
  const gap = definitions.length > 0 || before.assertions.length === 0 ? "\n\n" : "\n";
  let problem: string | undefined;
  // The last definition may lack its semicolon, and may be followed by a comment.
  for (const ending of body.endsWith(";") ? ["", "\n;"] : ["", ";", "\n;"]) {
    const longer = body + ending + gap + addition;
    const after = await api.outline({ source: longer }, { signal });
    const grown = after.assertions.length === before.assertions.length + 1;
    if (grown && errorsOf(after).length <= errorsOf(before).length) return longer;
    problem ??= errorsOf(after).at(-1)?.message;
  }
  throw new SyntaxError(problem ?? "This is not one property.");
}

/** Checks a property that is not in the model yet. */
export async function tryProperty(
  source: string,
  outline: Outline,
  property: Property,
  watch: Watch,
): Promise<{ source: string; result?: Result }> {
  const { definitions, claim } = property;
  const request = takesAssertions(outline)
    ? { source: await withProperty(source, outline, property, watch.signal), only: [outline.assertions.length] }
    : { source, assertions: [claim.replace("|= ", () => ["|=", ...definitions, ""].join(" "))] };
  const { results } = await api.check(request, watch);
  return { source: request.source, result: results[0] };
}
