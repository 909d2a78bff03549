import { Fragment } from "preact";
import type { Move } from "../api/schema";
import { shorten } from "../lib/words";
import { Action } from "../ui/Action";
import type { BoardModel } from "./useBoard";

export interface Boards {
  left: BoardModel;
  right: BoardModel;
}

const mostActions = 6;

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
  const long = move.path.length > mostActions;
  const actions = move.path.map(({ action }) => action).filter((action, i, all) => !long || action !== all[i - 1]);
  return (
    <>
      <strong class="small">{shorten(board.name, 20)} </strong>
      {actions.map((action, i) => (
        <Fragment key={i}>
          <Action name={action} />{" "}
        </Fragment>
      ))}
      {say(move.path.length === 0 ? "stays in" : long ? `in ${move.path.length} steps to` : "to")}
      {target}
    </>
  );
}
