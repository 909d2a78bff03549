import { Flag, History, type IconNode, Trophy } from "lucide";
import type { ComponentChildren } from "preact";
import type { StateMessage } from "../api/schema";
import { Button } from "../ui/Button";
import { Icon } from "../ui/Icon";
import { type Boards, MoveText } from "./MoveText";
import { roleIcons } from "./roles";
import type { Session } from "./Session";
import "./Prompt.css";

interface Saying {
  tone: "mine" | "theirs" | "won" | "over";
  icon: IconNode;
  headline: string;
  text: ComponentChildren;
}

interface Props {
  session: Session;
  state: StateMessage;
  boards: Boards;
}

function ending({ seat, winner, reason, prompt }: StateMessage): Saying {
  const text = reason || prompt;
  if (!winner) return { tone: "over", icon: Flag, headline: "The game is over", text };
  if (winner === seat) return { tone: "won", icon: Trophy, headline: "You won", text };
  return { tone: "over", icon: Flag, headline: seat ? "You lost" : `The ${winner} won`, text };
}

function saying({ session, state, boards }: Props): Saying {
  const { seat, turn, players, prompt: text } = state;
  if (session.lookingBack.value) {
    const ply = session.shownPly.value;
    const entry = state.history[ply - 1];
    const text = entry ? (
      <>
        The {entry.by}: <MoveText move={entry} boards={boards} />
      </>
    ) : (
      `The defender claims: ${state.game.claim}`
    );
    return {
      tone: "over",
      icon: History,
      headline: ply === 0 ? "Replay: the start" : `Replay: move ${ply} of ${state.ply}`,
      text,
    };
  }
  if (!turn) return ending(state);
  const icon = roleIcons[turn];
  if (turn === seat) return { tone: "mine", icon, headline: `Your turn, as the ${turn}`, text };
  const away = players[turn] === "human" && session.presence.value?.[turn] === 0;
  const waiting = `Waiting for the ${turn}${away ? ", who is not connected" : ""}`;
  return {
    tone: "theirs",
    icon,
    headline: players[turn] === "computer" ? `The computer’s turn, as the ${turn}` : waiting,
    text,
  };
}

/** Whose turn it is and what they must do, or how the game ended. */
export function Prompt(props: Props) {
  const { session, state } = props;
  const { tone, icon, headline, text } = saying(props);
  return (
    <div class={`prompt prompt-${tone}`}>
      <span class="prompt-icon">
        <Icon shape={icon} />
      </span>
      <div role="status" aria-label="Turn">
        <strong>{headline}</strong>
        <p>{text}</p>
      </div>
      {session.lookingBack.value && state.turn && <Button onClick={() => session.seek(state.ply)}>Resume</Button>}
    </div>
  );
}
