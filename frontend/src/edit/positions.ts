import type { Text } from "@codemirror/state";
import type { Pos } from "../api/schema";

// The server counts columns in code points, and the editor in UTF-16 units.

export function offsetOf(doc: Text, { line, column }: Pos): number {
  if (line > doc.lines) return doc.length;
  const { from, text } = doc.line(Math.max(line, 1));
  return from + [...text].slice(0, Math.max(column - 1, 0)).join("").length;
}

export function posOf(doc: Text, offset: number): Pos {
  const { number, from, text } = doc.lineAt(offset);
  return { line: number, column: [...text.slice(0, offset - from)].length + 1 };
}
