import { signal } from "@preact/signals";
import { examples, loadCatalog } from "./catalog";
import { createProject, project, projectId } from "./projects";
import { isString, load, save } from "./storage";

const greeting = signal(load("visit", isString));

/** The welcome stays until it is dismissed. */
export function isWelcoming(): boolean {
  return greeting.value !== undefined && greeting.value === projectId.value;
}

export function dismissWelcome(): void {
  greeting.value = "done";
  save("visit", greeting.value);
}

/** Loads what every view needs, and on a first visit opens Peterson's algorithm. */
export async function start(): Promise<true> {
  await loadCatalog();
  const first = examples.value.find(({ name }) => name === "peterson") ?? examples.value[0];
  if (first && !project.value && greeting.value === undefined) {
    createProject(first.title, first.source);
    greeting.value = projectId.value;
    save("visit", greeting.value);
  }
  return true;
}
