import { computed, effect, signal } from "@preact/signals";
import { prefersDark } from "../lib/media";
import { load, save } from "./storage";

type Theme = "light" | "dark";

const chosen = signal(load("theme", (value): value is Theme => value === "light" || value === "dark"));
const system = computed<Theme>(() => (prefersDark.value ? "dark" : "light"));

export const theme = computed(() => chosen.value ?? system.value);

/** Switching back to the system's theme means following the system again. */
export function toggleTheme(): void {
  const next = theme.value === "dark" ? "light" : "dark";
  chosen.value = next === system.value ? undefined : next;
  save("theme", chosen.value);
}

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});
