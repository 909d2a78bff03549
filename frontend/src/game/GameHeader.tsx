import { BookOpen, UserPlus } from "lucide";
import { useState } from "preact/hooks";
import type { GameRequest, StateMessage } from "../api/schema";
import { narrow } from "../lib/media";
import { adoptProject } from "../state/projects";
import { go } from "../state/router";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { InviteDialog, openSeat } from "./InviteDialog";
import { Players } from "./Players";
import type { Session } from "./Session";
import "./GameHeader.css";

interface Props {
  id: string;
  setup: GameRequest;
  session: Session;
  state: StateMessage;
}

export function GameHeader({ id, setup, session, state }: Props) {
  const [dialog, setDialog] = useState<"rules" | "invite">();
  const close = () => setDialog(undefined);
  const { title, claim, rules } = state.game;
  const wide = !narrow.value;
  const seat = openSeat(id, state);
  const lonely = seat && state.turn && session.presence.value?.[seat.role] === 0;
  const openModel = () => {
    adoptProject(`Model of ${state.game.left}`, setup.source);
    go("/edit");
  };
  return (
    <div class="game-header">
      <div class="game-title">
        <h1>{title}</h1>
        <p class="muted small" title={claim}>
          {wide ? "The defender claims" : "Claim"}: {claim}
        </p>
      </div>
      {wide && <Players session={session} state={state} />}
      <Button look="quiet" icon={BookOpen} label="Rules" onClick={() => setDialog("rules")}>
        {wide && "Rules"}
      </Button>
      <Button look={lonely ? "primary" : "quiet"} icon={UserPlus} label="Invite" onClick={() => setDialog("invite")}>
        {(wide || lonely) && "Invite"}
      </Button>
      {dialog === "invite" && <InviteDialog id={id} setup={setup} state={state} onClose={close} />}
      {dialog === "rules" && (
        <Dialog title={title} onClose={close}>
          <p>
            The defender claims: <strong>{claim}</strong>
          </p>
          <ol class="game-rules">
            {rules.map((rule) => (
              <li key={rule}>{rule}</li>
            ))}
          </ol>
          <div class="row">
            <Button onClick={openModel}>Open the model in the editor</Button>
          </div>
        </Dialog>
      )}
    </div>
  );
}
