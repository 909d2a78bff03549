import { batch, computed, signal } from "@preact/signals";
import { freeName } from "../lib/words";
import { hasFields, isString, load, loadAll, save, watch } from "./storage";

export interface Project {
  id: string;
  title: string;
  source: string;
  /** When it was last changed, in milliseconds since 1970. */
  changed: number;
}

/** Each project has a key of its own, so that two tabs cannot overwrite each other's. */
const prefix = "project.";

function isProject(value: unknown): value is Project {
  return hasFields(value, { id: "string", title: "string", source: "string", changed: "number" });
}

const all = signal(loadAll(prefix, isProject));
const openId = signal(load("open", isString));
const unsavedIds = signal<string[]>([]);

/** The latest first. */
export const projects = computed(() => all.value.toSorted((a, b) => b.changed - a.changed));
export const project = computed(() => all.value.find(({ id }) => id === openId.value) ?? projects.value[0]);
export const projectId = computed(() => project.value?.id);
export const title = computed(() => project.value?.title ?? "");
export const source = computed(() => project.value?.source ?? "");
/** Whether the browser refused to store the open project. */
export const unsaved = computed(() => unsavedIds.value.includes(projectId.value ?? ""));

watch(prefix, (key) => replace(key.slice(prefix.length), load(key, isProject)));

function replace(id: string, next: Project | undefined): void {
  all.value = [...all.value.filter((other) => other.id !== id), ...(next ? [next] : [])];
}

export function storeProject(next: Project): void {
  const others = unsavedIds.value.filter((id) => id !== next.id);
  batch(() => {
    unsavedIds.value = save(prefix + next.id, next) ? others : [...others, next.id];
    replace(next.id, next);
  });
}

export function openProject(id: string): void {
  openId.value = id;
  save("open", id);
}

export function createProject(title: string, source: string): void {
  const titles = all.value.map((other) => other.title);
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  batch(() => {
    storeProject({ id, title: freeName(title, titles, " "), source, changed: Date.now() });
    openProject(id);
  });
}

/** Opens the project that has exactly this text, or else a new one. */
export function adoptProject(title: string, source: string): void {
  const text = source.replace(/\r\n?/g, "\n"); // as the editor will have it
  const same = all.value.find((other) => other.source === text);
  if (same) openProject(same.id);
  else createProject(title, text);
}

export function changeProject(change: Partial<Pick<Project, "title" | "source">>): void {
  if (project.value) storeProject({ ...project.value, ...change, changed: Date.now() });
}

export function deleteProject(id: string): void {
  save(prefix + id, undefined);
  replace(id, undefined);
}
