/** "1 state", "1,200 states". */
export function count(n: number, one: string, many = `${one}s`): string {
  return `${n.toLocaleString("en")} ${n === 1 ? one : many}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function shorten(text: string, length: number): string {
  const characters = [...text];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join("")}…`;
}

/** An action as textbooks print it. */
export function actionLabel(action: string): string {
  return action === "tau" ? "τ" : action;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The wanted name, or if that is taken, the same with the first number that makes it free. */
export function freeName(wanted: string, taken: readonly string[], separator: string): string {
  let free = wanted;
  for (let n = 2; taken.includes(free); n++) free = `${wanted}${separator}${n}`;
  return free;
}
