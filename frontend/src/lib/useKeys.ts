import { useEffect, useRef } from "preact/hooks";

/** Binds plain keys for as long as a component is shown, except while the user types or a dialog is open. */
export function useKeys(bindings: Record<string, (() => void) | undefined>): void {
  const latest = useRef(bindings);
  latest.current = bindings;

  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || event.defaultPrevented) return;
      if (event.target instanceof Element && event.target.closest("input, select, textarea, dialog, [role=menu]"))
        return;
      const action = latest.current[event.key];
      if (!action) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
}

/** Binds the keys 1 to 9 to the first items of a list. */
export function digitKeys<T>(items: readonly T[], choose: (item: T) => void): Record<string, () => void> {
  return Object.fromEntries(items.slice(0, 9).map((item, i) => [String(i + 1), () => choose(item)]));
}
