import { computed, signal } from "@preact/signals";
import { narrow } from "../lib/media";

const hash = signal(location.hash);
addEventListener("hashchange", () => {
  hash.value = location.hash;
});

/** A phone has no room for verdicts beside the editor, so it starts at the verdicts. */
export const home = narrow.value ? "verify" : "edit";

/** The address after "#", which is /view/id?query. Browsers never send it, so a seat's token stays out of logs. */
export const route = computed(() => {
  const [path = "", query] = hash.value.slice(1).split("?");
  const [, view, id] = path.split("/");
  return { view: view || home, id: id ?? "", query: new URLSearchParams(query) };
});

export function go(path: string, { replace = false } = {}): void {
  if (replace) location.replace(`#${path}`);
  else location.hash = path;
  hash.value = location.hash;
}

/** The whole address of a path, to give to someone else. */
export function linkTo(path: string): string {
  return `${location.origin}${location.pathname}#${path}`;
}
