import { signal } from "@preact/signals";
import { capitalize, messageOf } from "../lib/words";

export interface Toast {
  text: string;
  failure?: boolean;
}

export const toasts = signal<Toast[]>([]);

/** Shows a short message for a while. */
export function toast(message: Toast): void {
  toasts.value = [...toasts.value.filter(({ text }) => text !== message.text).slice(-2), message];
  setTimeout(() => dismiss(message), message.failure ? 12_000 : 5000);
}

export function toastError(error: unknown): void {
  toast({ text: capitalize(messageOf(error)), failure: true });
}

export function dismiss(message: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== message);
}
