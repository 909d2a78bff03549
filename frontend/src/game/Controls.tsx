import { Flag, Lightbulb, Undo2 } from "lucide";
import { useState } from "preact/hooks";
import type { StateMessage } from "../api/schema";
import { useKeys } from "../lib/useKeys";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { otherRole } from "./roles";
import type { Session } from "./Session";

/** What a player can do besides moving. */
export function Controls({ session, state }: { session: Session; state: StateMessage }) {
  const [resigning, setResigning] = useState(false);
  const hint = () => session.askForHint();
  const undo = () => session.undo();
  useKeys({ h: hint, u: undo });
  if (!state.seat || !(state.turn || state.can_undo)) return null;

  const offline = session.connection.value !== "open";
  const resign = () => {
    session.resign();
    setResigning(false);
  };
  return (
    <>
      {state.turn && (
        <Button
          look="quiet"
          icon={Lightbulb}
          aria-keyshortcuts="h"
          aria-disabled={offline || !session.myTurn.value}
          onClick={hint}
        >
          Hint
        </Button>
      )}
      {state.players[otherRole(state.seat)] === "computer" && (
        <Button
          look="quiet"
          icon={Undo2}
          aria-keyshortcuts="u"
          aria-disabled={offline || !state.can_undo}
          onClick={undo}
        >
          Undo
        </Button>
      )}
      {state.turn && (
        <Button look="quiet" icon={Flag} disabled={offline} onClick={() => setResigning(true)}>
          Resign
        </Button>
      )}
      {resigning && (
        <Dialog title="Resign this game?" onClose={() => setResigning(false)}>
          <p>The {otherRole(state.seat)} wins, and the review shows how the game could have gone.</p>
          <div class="row">
            <Button look="primary" onClick={resign}>
              Resign
            </Button>
            <Button onClick={() => setResigning(false)}>Play on</Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
