import { useEffect, useState } from "preact/hooks";
import { api } from "../api/client";
import type { GameRequest, Role } from "../api/schema";
import { useJob } from "../lib/useJob";
import { closeDialog } from "../state/dialogs";
import { enterGame, requestedGame } from "../state/games";
import { Dialog } from "../ui/Dialog";
import { Failure } from "../ui/Placeholder";
import { Working } from "../ui/Working";

const patience = 400;

function close(): void {
  requestedGame.value = undefined;
}

/** Starts a game. It shows itself only if that is slow or fails. */
export function NewGameDialog({ request, role }: { request: GameRequest; role?: Role }) {
  const [slow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), patience);
    return () => clearTimeout(timer);
  }, []);
  const job = useJob(
    async (watch) => {
      enterGame(await api.createGame(request, watch), role);
      closeDialog();
      close();
    },
    [request],
  );
  if (!slow && !job.error) return null;
  return (
    <Dialog title="New game" onClose={close}>
      {job.error ? (
        <Failure title="The game did not start" message={job.error.message} />
      ) : (
        <Working text="Solving the game…" job={{ ...job, cancel: close }} />
      )}
    </Dialog>
  );
}
