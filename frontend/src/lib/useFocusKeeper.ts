import { useLayoutEffect, useRef } from "preact/hooks";

/**
 * For a list whose buttons are replaced when one is pressed: if that drops the keyboard's focus,
 * it goes to the first of the new ones.
 */
export function useFocusKeeper<T extends HTMLElement>() {
  const list = useRef<T>(null);
  const hadFocus = useRef(false);
  // Read while rendering, when the old buttons are still there.
  const active = document.activeElement;
  if (active !== document.body)
    hadFocus.current = Boolean(list.current?.contains(active) && active?.matches(":focus-visible"));

  useLayoutEffect(() => {
    if (hadFocus.current && document.activeElement === document.body) list.current?.querySelector("button")?.focus();
  });
  return list;
}
