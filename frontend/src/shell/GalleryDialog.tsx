import { LibraryBig } from "lucide";
import type { Example } from "../api/schema";
import { examples } from "../state/catalog";
import { closeDialog } from "../state/dialogs";
import { adoptProject } from "../state/projects";
import { go, home } from "../state/router";
import { Dialog } from "../ui/Dialog";
import { Empty } from "../ui/Placeholder";
import "./GalleryDialog.css";

function open({ title, source }: Example): void {
  adoptProject(title, source);
  closeDialog();
  go(`/${home}`);
}

export function GalleryDialog() {
  return (
    <Dialog title="Examples" wide onClose={closeDialog}>
      <p class="muted">Each opens as a project of your own, to change as you like.</p>
      {examples.value.length === 0 && (
        <Empty icon={LibraryBig} title="No examples" text="The server has not sent any." />
      )}
      <ul class="gallery">
        {examples.value.map((example) => (
          <li key={example.name}>
            <button type="button" onClick={() => open(example)}>
              <strong>{example.title}</strong>
              <span class="muted small">{example.summary}</span>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
