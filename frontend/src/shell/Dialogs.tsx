import { openDialog } from "../state/dialogs";
import { requestedGame } from "../state/games";
import { PropertyDialog } from "../verdicts/PropertyDialog";
import { GalleryDialog } from "./GalleryDialog";
import { NewGameDialog } from "./NewGameDialog";
import { ProjectsDialog } from "./ProjectsDialog";
import { ShareDialog } from "./ShareDialog";

const dialogs = { projects: ProjectsDialog, gallery: GalleryDialog, share: ShareDialog, property: PropertyDialog };

export function Dialogs() {
  const Open = openDialog.value && dialogs[openDialog.value];
  return (
    <>
      {Open && <Open />}
      {requestedGame.value && <NewGameDialog {...requestedGame.value} />}
    </>
  );
}
