import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { projectId } from "./projects";

/** Choices that last while the user moves between views, and are kept apart for each project. */
export function perProject<T extends object>(defaults: () => T): [ReadonlySignal<T>, (change: Partial<T>) => void] {
  const chosen = signal<Record<string, Partial<T>>>({});
  const key = () => projectId.value ?? "";
  const choose = (change: Partial<T>) => {
    chosen.value = { ...chosen.value, [key()]: { ...chosen.value[key()], ...change } };
  };
  return [computed(() => ({ ...defaults(), ...chosen.value[key()] })), choose];
}
