import type { StateMessage } from "../api/schema";
import { capitalize } from "../lib/words";
import { Icon } from "../ui/Icon";
import { Notice } from "../ui/Notice";
import { type Moment, Timeline } from "../ui/Timeline";
import { type Boards, MoveText } from "./MoveText";
import { roleIcons } from "./roles";
import type { Session } from "./Session";
import "./roles.css";

interface Props {
  session: Session;
  state: StateMessage;
  boards: Boards;
}

/** The moves so far, and after the game the review's remarks on them. */
export function Log({ session, state, boards }: Props) {
  const moves = state.history.map((entry, ply): Moment => {
    const mistake = session.review.value?.mistakes.find((found) => found.ply === ply);
    return {
      content: (
        <>
          <span class={`role-${entry.by}`} title={capitalize(entry.by)}>
            <Icon shape={roleIcons[entry.by]} />
            <span class="visually-hidden">{capitalize(entry.by)}:</span>
          </span>{" "}
          <MoveText move={entry} boards={boards} />
        </>
      ),
      below: mistake && (
        <Notice tone="warn">
          <strong>This threw the win away.</strong> Better: <MoveText move={mistake.better} boards={boards} />
        </Notice>
      ),
    };
  });
  const start = { content: <span class="muted">Start</span> };
  return (
    <Timeline title="Log" moments={[start, ...moves]} at={session.shownPly.value} onSeek={(ply) => session.seek(ply)} />
  );
}
