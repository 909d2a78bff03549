import { signal } from "@preact/signals";
import type { Pos } from "../api/schema";
import { closeDialog } from "./dialogs";
import { go } from "./router";

/** Where the editor should put its cursor, as soon as it is shown. */
export const wantedCursor = signal<Pos | undefined>(undefined);

export function showInEditor({ line, column }: Pos): void {
  wantedCursor.value = { line, column };
  closeDialog();
  go("/edit");
}
