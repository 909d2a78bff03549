import { Lightbulb } from "lucide";
import { useEffect, useState } from "preact/hooks";
import type { Move, StateMessage } from "../api/schema";
import { useFocusKeeper } from "../lib/useFocusKeeper";
import { digitKeys, useKeys } from "../lib/useKeys";
import { count } from "../lib/words";
import { CodeField } from "../ui/Field";
import { MoveButton } from "../ui/MoveButton";
import { Notice } from "../ui/Notice";
import { Controls } from "./Controls";
import { type Boards, MoveText } from "./MoveText";
import { Sentence } from "./Sentence";
import type { Session } from "./Session";

interface Props {
  session: Session;
  state: StateMessage;
  boards: Boards;
}

function offered(session: Session): Move[] {
  if (!session.myTurn.value || session.lookingBack.value) return [];
  const listed = session.narrowed.value ?? session.moves.value;
  const hinted = session.hint.value?.move;
  return hinted && !listed.some(({ id }) => id === hinted.id) ? [hinted, ...listed] : listed;
}

export function MovesPanel({ session, state, boards }: Props) {
  const moves = offered(session);
  const hint = session.hint.value;
  const list = useFocusKeeper<HTMLUListElement>();
  useKeys(digitKeys(moves, (move) => session.move(move)));
  const preview = (move: Move | undefined) => {
    session.preview.value = move;
  };
  const showAll = () => {
    session.narrowed.value = undefined;
  };
  const idle = session.lookingBack.value ? "You are looking at an earlier position." : `The ${state.turn} is to move.`;

  return (
    <section class="stack" aria-labelledby="moves-title">
      <div class="section-head">
        <h2 id="moves-title" class="eyebrow">
          {state.seat ? "Your moves" : "You are watching"}
        </h2>
        <Controls session={session} state={state} />
      </div>
      {hint && (
        <Notice icon={Lightbulb}>
          <Sentence text={hint.text} moves={[hint.move]} boards={boards} />
        </Notice>
      )}
      {session.narrowed.value && moves.length > 0 && (
        <Notice>
          Several moves end there.{" "}
          <button type="button" class="link" onClick={showAll}>
            Show all moves
          </button>
        </Notice>
      )}
      {session.myTurn.value && state.more_moves > 0 && (
        <Search key={state.ply} session={session} total={state.moves.length + state.more_moves} />
      )}
      <ul class="moves" ref={list} aria-labelledby="moves-title" aria-busy={!session.ready.value}>
        {moves.map((move, i) => (
          <li key={`${state.ply} ${move.id}`}>
            <MoveButton
              index={i}
              title={move.text}
              remark={move.id === hint?.move.id ? "Hint" : undefined}
              onClick={() => session.move(move)}
              onPreview={(on) => preview(on ? move : undefined)}
            >
              <MoveText move={move} boards={boards} />
            </MoveButton>
          </li>
        ))}
      </ul>
      {moves.length === 0 && <p class="muted">{session.found.value ? "No move matches." : idle}</p>}
    </section>
  );
}

function Search({ session, total }: { session: Session; total: number }) {
  const [filter, setFilter] = useState<string>();
  useEffect(() => {
    if (filter === undefined) return undefined;
    const timer = setTimeout(() => session.search(filter), 250);
    return () => clearTimeout(timer);
  }, [filter]);
  return <CodeField label={`Search all ${count(total, "move")}`} value={filter ?? ""} onChange={setFilter} />;
}
