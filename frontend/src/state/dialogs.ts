import { signal } from "@preact/signals";

/** The dialogs that can be opened from any view. */
export type DialogName = "projects" | "gallery" | "share" | "property";

export const openDialog = signal<DialogName | undefined>(undefined);

export function showDialog(name: DialogName): void {
  openDialog.value = name;
}

export function closeDialog(): void {
  openDialog.value = undefined;
}
