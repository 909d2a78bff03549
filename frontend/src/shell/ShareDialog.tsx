import { closeDialog } from "../state/dialogs";
import { source, title } from "../state/projects";
import { Dialog } from "../ui/Dialog";
import { LocalNote } from "../ui/LocalNote";
import { ShareLink } from "../ui/ShareLink";

export function ShareDialog() {
  return (
    <Dialog title="Share this model" onClose={closeDialog}>
      <ShareLink share={{ title: title.value, source: source.value }} />
      <LocalNote />
    </Dialog>
  );
}
