import { type ReadonlySignal, signal } from "@preact/signals";

function media(query: string): ReadonlySignal<boolean> {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.addEventListener("change", () => {
    matches.value = list.matches;
  });
  return matches;
}

/** The style sheets switch to one column at the same width. */
export const narrow = media("(max-width: 52rem)");
export const prefersDark = media("(prefers-color-scheme: dark)");
export const prefersStillness = media("(prefers-reduced-motion: reduce)");
