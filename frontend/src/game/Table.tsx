import { WifiOff } from "lucide";
import type { GameRequest, StateMessage } from "../api/schema";
import { narrow } from "../lib/media";
import { Notice } from "../ui/Notice";
import { Stage } from "../ui/Stage";
import { Board } from "./Board";
import { FormulaBoard } from "./FormulaBoard";
import { GameHeader } from "./GameHeader";
import { Log } from "./Log";
import { MovesPanel } from "./MovesPanel";
import { Outcome } from "./Outcome";
import { Players } from "./Players";
import { Prompt } from "./Prompt";
import type { Session } from "./Session";
import { positionAt, useBoard } from "./useBoard";
import "./Table.css";

interface Props {
  id: string;
  setup: GameRequest;
  session: Session;
  state: StateMessage;
}

/** A game in progress, or over. */
export function Table({ id, setup, session, state }: Props) {
  const boards = { left: useBoard("left", setup, session, state), right: useBoard("right", setup, session, state) };
  const common = { session, state };
  const side = (
    <>
      {state.turn ? <MovesPanel {...common} boards={boards} /> : <Outcome {...common} setup={setup} boards={boards} />}
      {narrow.value && <Players {...common} />}
      {state.note && <Notice tone="warn">{state.note}</Notice>}
      <Log {...common} boards={boards} />
    </>
  );
  return (
    <div class={`table table-${state.turn ?? "over"}`}>
      <GameHeader {...common} id={id} setup={setup} />
      <Stage sideLabel="Moves" side={side} moment={state.ply}>
        {session.connection.value === "reconnecting" && (
          <Notice tone="warn" icon={WifiOff}>
            <strong>The connection is lost.</strong> Reconnecting… The game is safe on the server.
          </Notice>
        )}
        <Prompt {...common} boards={boards} />
        <div class="boards">
          <Board board={boards.left} session={session} />
          {state.game.kind === "formula" ? (
            <FormulaBoard game={state.game} formula={positionAt(state, session.shownPly.value).formula ?? ""} />
          ) : (
            <Board board={boards.right} session={session} />
          )}
        </div>
      </Stage>
    </div>
  );
}
