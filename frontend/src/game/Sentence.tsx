import { Fragment } from "preact";
import type { Move } from "../api/schema";
import { type Boards, MoveText } from "./MoveText";

interface Props {
  text: string;
  /** The moves that the text mentions, in its order. */
  moves: readonly Move[];
  boards: Boards;
}

/** A sentence of the server's. It spells moves out in whole terms, so they are replaced by what the lists call them. */
export function Sentence({ text, moves, boards }: Props) {
  let rest = text;
  const parts = moves.flatMap((move) => {
    const at = rest.indexOf(move.text);
    if (at < 0 || move.kind === "resign") return [];
    const before = rest.slice(0, at);
    rest = rest.slice(at + move.text.length);
    return (
      <Fragment key={rest.length}>
        {before}
        <MoveText move={move} boards={boards} />
      </Fragment>
    );
  });
  return (
    <>
      {parts}
      {rest}
    </>
  );
}
