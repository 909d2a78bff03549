/** Every key carries the version of its format, so that a later format never misreads or overwrites this one. */
const namespace = "lockstep.v1.";

/** The stored value, unless it is missing or is not of the expected shape. */
export function load<T>(key: string, valid: (value: unknown) => value is T): T | undefined {
  try {
    const value: unknown = JSON.parse(localStorage.getItem(namespace + key) ?? "null");
    return valid(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function loadAll<T>(prefix: string, valid: (value: unknown) => value is T): T[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(namespace + prefix));
    return keys.flatMap((key) => load(key.slice(namespace.length), valid) ?? []);
  } catch {
    return [];
  }
}

/** Stores a value, or removes it if it is undefined. Reports whether that worked. */
export function save(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(namespace + key);
    else localStorage.setItem(namespace + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Calls back when another tab changes a key that has the prefix. */
export function watch(prefix: string, changed: (key: string) => void): void {
  addEventListener("storage", ({ key }) => key?.startsWith(namespace + prefix) && changed(key.slice(namespace.length)));
}

export function isString(value: unknown): value is string {
  return typeof value === "string";
}

/** Whether the value is an object whose fields have the given types. */
export function hasFields(value: unknown, types: Record<string, "string" | "number">): boolean {
  const fields = Object(value) as Record<string, unknown>;
  return Object.entries(types).every(([name, type]) => typeof fields[name] === type);
}
