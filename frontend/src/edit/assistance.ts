import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { Diagnostic as Mark } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import { type EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import { api } from "../api/client";
import type { Diagnostic } from "../api/schema";
import { isPlainLts } from "../state/outline";
import { offsetOf, posOf } from "./positions";

// Help that fails is simply not shown: the list of properties says when the server is away.

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  const { doc } = context.state;
  if (isPlainLts.value || !(context.explicit || context.matchBefore(/\p{L}[\p{L}\d_-]*/u))) return null;
  const answer = await api.complete({ source: doc.toString(), ...posOf(doc, context.pos) }).catch(() => undefined);
  if (!answer) return null;
  const options = answer.items.map(({ label, kind, detail }) => ({ label, detail: detail || kind }));
  return { from: Math.min(offsetOf(doc, answer.from), context.pos), options, validFor: /^[\p{L}\d_]+$/u };
}

async function explain({ state: { doc } }: EditorView, offset: number): Promise<Tooltip | null> {
  if (isPlainLts.value) return null;
  const answer = await api.hover({ source: doc.toString(), ...posOf(doc, offset) }).catch(() => undefined);
  if (!answer?.text) return null;
  const dom = Object.assign(document.createElement("pre"), { className: "editor-hover", textContent: answer.text });
  const [pos = offset, end] = [answer.from, answer.to].map((place) => place && offsetOf(doc, place));
  return { pos, end, above: true, create: () => ({ dom }) };
}

export const assistance = [
  autocompletion({ override: [complete], icons: false }),
  hoverTooltip(explain, { hideOnChange: true }),
];

/** The server's diagnostics as marks in the text. One without an end covers the word at its place. */
export function marksOf(doc: Text, diagnostics: readonly Diagnostic[]): Mark[] {
  return diagnostics
    .filter(({ line }) => line > 0)
    .map(({ severity, message, end, ...start }) => {
      const from = offsetOf(doc, start);
      const word = /^('?[\p{L}\d_]+|\S?)/u.exec(doc.sliceString(from, from + 80))?.[0] ?? "";
      const to = end?.line ? Math.max(offsetOf(doc, end), from) : from + word.length;
      return { from, to, message, severity: severity === "note" ? "info" : severity };
    });
}
