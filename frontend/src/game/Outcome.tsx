import { ArrowLeftRight, Pause, Play, RotateCw } from "lucide";
import { useEffect, useState } from "preact/hooks";
import type { GameRequest, StateMessage } from "../api/schema";
import { startGame } from "../state/games";
import { Button } from "../ui/Button";
import { Loading } from "../ui/Placeholder";
import { Controls } from "./Controls";
import type { Boards } from "./MoveText";
import { otherRole } from "./roles";
import { Sentence } from "./Sentence";
import type { Session } from "./Session";

interface Props {
  session: Session;
  state: StateMessage;
  setup: GameRequest;
  boards: Boards;
}

const replayPause = 1200;

/** The review of a finished game, and what to do next. */
export function Outcome({ session, state, setup, boards }: Props) {
  const { seat, players } = state;
  const review = session.review.value;
  const swapped = { ...setup, attacker: players.defender, defender: players.attacker };
  return (
    <section class="stack" aria-labelledby="review-title">
      <div class="section-head">
        <h2 id="review-title" class="eyebrow">
          Review
        </h2>
        <Controls session={session} state={state} />
      </div>
      {review ? (
        <p>
          <Sentence
            text={review.summary}
            moves={review.mistakes.slice(-1).flatMap(({ played, better }) => [played, better])}
            boards={boards}
          />
        </p>
      ) : (
        <Loading text="Reviewing the game…" />
      )}
      <div class="row">
        {state.ply > 0 && <Replay session={session} last={state.ply} />}
        {seat && (
          <>
            <Button icon={RotateCw} onClick={() => startGame(setup, seat)}>
              Again
            </Button>
            <Button icon={ArrowLeftRight} onClick={() => startGame(swapped, otherRole(seat))}>
              Swap roles
            </Button>
          </>
        )}
      </div>
    </section>
  );
}

function Replay({ session, last }: { session: Session; last: number }) {
  const [playing, setPlaying] = useState(false);
  const ply = session.shownPly.value;
  useEffect(() => {
    if (ply === last) setPlaying(false);
    if (!playing || ply === last) return undefined;
    const timer = setTimeout(() => session.seek(ply + 1), replayPause);
    return () => clearTimeout(timer);
  }, [playing, ply]);
  const toggle = () => {
    if (ply === last) session.seek(0);
    setPlaying(!playing);
  };
  return (
    <Button look="primary" icon={playing ? Pause : Play} onClick={toggle}>
      {playing ? "Pause" : "Replay"}
    </Button>
  );
}
