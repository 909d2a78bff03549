import { Fragment } from "preact";
import type { Move } from "../api/schema";
import { capitalize } from "../lib/words";
import { Action } from "../ui/Action";
import type { BoardModel } from "./useBoard";

export interface Boards {
  left: BoardModel;
  right: BoardModel;
}

const longestName = 16;

/** A move in few words, with states called what the graphs call them. */
export function MoveText({ move, boards }: { move: Move; boards: Boards }) {
  const board = move.side === "right" ? boards.right : boards.left;
  const target = <code>{board.labelOf(move.target)}</code>;
  const say = (words: string) => <span class="muted">{words} </span>;
  switch (move.kind) {
    case "resign":
      return say("resigns");
    case "pick":
      return (
        <>
          {say("picks")}
          <code>{move.formula}</code>
        </>
      );
    case "continue":
      return (
        <>
          {say("goes on from after the step, in")}
          {target}
        </>
      );
    case "rewind":
      return (
        <>
          {say("goes back to before the step, in")}
          {target}
        </>
      );
  }
  return (
    <>
      {boards.right.name && <strong class="small">{sideName(board, boards)} </strong>}
      {runsOf(move).map(({ action, times }, i) => (
        <Fragment key={i}>
          <Action name={action} times={times} />{" "}
        </Fragment>
      ))}
      {say(move.path.length === 0 ? "stays in" : "to")}
      {target}
    </>
  );
}

/** The process's name, if that is short and tells the sides apart. */
function sideName({ name, side }: BoardModel, { left, right }: Boards): string {
  return left.name !== right.name && left.name.length <= longestName && right.name.length <= longestName
    ? name
    : capitalize(side);
}

/** The actions of a move, with repeats counted. */
function runsOf({ path }: Move): { action: string; times: number }[] {
  const runs: { action: string; times: number }[] = [];
  for (const { action } of path) {
    const last = runs.at(-1);
    if (last?.action === action) last.times++;
    else runs.push({ action, times: 1 });
  }
  return runs;
}
