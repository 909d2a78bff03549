import { Link } from "lucide";
import { useState } from "preact/hooks";
import type { GameRequest, Role, StateMessage } from "../api/schema";
import { gamePath, knownGames } from "../state/games";
import { linkTo } from "../state/router";
import { Button } from "../ui/Button";
import { CopyField } from "../ui/CopyField";
import { Dialog } from "../ui/Dialog";
import { LocalNote } from "../ui/LocalNote";
import { ShareLink } from "../ui/ShareLink";
import { otherRole } from "./roles";

/** The opponent's seat. Only the browser that made the game has its token. */
export function openSeat(id: string, { seat }: StateMessage): { role: Role; token: string } | undefined {
  if (!seat) return undefined;
  const role = otherRole(seat);
  const token = knownGames.value.find((game) => game.id === id)?.seats[role];
  return token ? { role, token } : undefined;
}

interface Props {
  id: string;
  setup: GameRequest;
  state: StateMessage;
  onClose: () => void;
}

export function InviteDialog({ id, setup, state, onClose }: Props) {
  const [challenging, setChallenging] = useState(false);
  const seat = openSeat(id, state);
  const { source, format, internal, ...game } = setup;
  const oneHuman = state.players.attacker !== state.players.defender;
  return (
    <Dialog title="Invite" onClose={onClose}>
      {seat && (
        <CopyField
          label="Link for your opponent"
          note={`Whoever has it plays the ${seat.role}.`}
          value={linkTo(gamePath(id, seat.token))}
        />
      )}
      <CopyField
        label="Link for watchers"
        note="They see every move, and cannot make any."
        value={linkTo(gamePath(id))}
      />
      {challenging && <ShareLink share={{ title: state.game.title, source, format, internal, game }} />}
      {oneHuman && !challenging && (
        <div class="row">
          <Button icon={Link} onClick={() => setChallenging(true)}>
            Challenge a class to this game
          </Button>
        </div>
      )}
      <LocalNote />
    </Dialog>
  );
}
