import { useEffect, useState } from "preact/hooks";
import { api } from "../api/client";
import type { GameRequest, StateMessage } from "../api/schema";
import { useTask } from "../lib/useTask";
import { shorten } from "../lib/words";
import { rememberGame } from "../state/games";
import { go, route } from "../state/router";
import { Button } from "../ui/Button";
import { Failure, Loading } from "../ui/Placeholder";
import { Session } from "./Session";
import { Table } from "./Table";

export function GameView() {
  const { id, query } = route.value;
  const seat = query.get("seat") ?? "";
  const { value: setup, error, retry } = useTask(() => api.game(id, seat), []);
  if (error) return <Unavailable message={error.message} retry={retry} />;
  return setup ? <Joined id={id} seat={seat} setup={setup} /> : <Loading text="Finding the game…" />;
}

function Unavailable({ message, retry }: { message: string; retry?: () => void }) {
  return (
    <Failure title="This game is not available" message={message} retry={retry}>
      <Button onClick={() => go("/play")}>Start a new game</Button>
    </Failure>
  );
}

function statusOf({ game, seat, turn, winner, round }: StateMessage): string {
  const over = winner ? `${seat ? (winner === seat ? "you" : "your opponent") : `the ${winner}`} won` : "stopped";
  return `${game.title}, ${turn ? `round ${round}${turn === seat ? ", your turn" : ""}` : over}`;
}

function Joined({ id, seat, setup }: { id: string; seat: string; setup: GameRequest }) {
  const [session] = useState(() => new Session(id, seat));
  useEffect(() => () => session.close(), []);

  const state = session.state.value;
  useEffect(() => {
    if (!state) return;
    const title = `${state.game.left} and ${state.game.right ?? state.game.formula}`;
    rememberGame(id, { title: shorten(title, 80), status: statusOf(state), ...(seat && { ownSeat: seat }) });
  }, [state]);

  if (session.connection.value === "gone") return <Unavailable message="The server no longer knows it." />;
  if (!state)
    return (
      <Loading
        text={session.connection.value === "reconnecting" ? "No connection yet. Trying again…" : "Joining the game…"}
      />
    );
  return <Table id={id} setup={setup} session={session} state={state} />;
}
