import { api } from "../api/client";
import { download } from "../lib/download";
import { messageOf } from "../lib/words";
import { outline } from "./outline";
import { adoptProject, source, title } from "./projects";
import { go } from "./router";
import { toast, toastError } from "./toasts";

/** Opens each file as a project. One that is refused does not stop the others. */
export async function openFiles(files: Iterable<File>): Promise<void> {
  for (const file of [...files]) {
    try {
      const imported = await api.import(file);
      adoptProject(imported.title || file.name, imported.source);
      go("/edit");
      for (const { message } of imported.diagnostics) toast({ text: `${file.name}: ${message}` });
    } catch (error) {
      toast({ text: `${file.name} was not opened: ${messageOf(error)}`, failure: true });
    }
  }
}

export function pickFiles(): void {
  const input = document.createElement("input");
  input.type = "file";
  input.multiple = true;
  input.onchange = () => openFiles(input.files ?? []).catch(toastError);
  input.click();
}

const extensions: Record<string, string> = { aut: "aut", json: "json", caal: "caal", cwb: "cwb" };

export function textExtension(): string {
  return extensions[outline.value?.format ?? ""] ?? "ccs";
}

export function downloadText(): void {
  download(title.value, textExtension(), source.value);
}

/** Saves what the server makes of the model, and passes on its warnings. */
export async function downloadExport(name: string, request: Parameters<typeof api.export>[0]): Promise<void> {
  const { text, diagnostics } = await api.export(request);
  download(name, request.to, text);
  for (const { message } of diagnostics) toast({ text: message });
}
