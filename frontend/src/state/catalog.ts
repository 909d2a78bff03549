import { signal } from "@preact/signals";
import { api } from "../api/client";
import type { Example, RelationInfo } from "../api/schema";

/** What the server offers. The views are shown only once it is loaded. */
export const relations = signal<RelationInfo[]>([]);
export const examples = signal<Example[]>([]);

export async function loadCatalog(): Promise<void> {
  [relations.value, examples.value] = await Promise.all([api.relations(), api.examples()]);
}

export function relationInfo(name: string | undefined): RelationInfo | undefined {
  return relations.value.find((info) => name && (info.name === name || info.alias === name));
}
