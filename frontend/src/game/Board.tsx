import { Network } from "lucide";
import { useMemo, useState } from "preact/hooks";
import { GraphView } from "../graph/GraphView";
import { type Edge, type State, search, shortestWay } from "../graph/space";
import { narrow } from "../lib/media";
import { Button } from "../ui/Button";
import { Failure, Loading } from "../ui/Placeholder";
import type { Session } from "./Session";
import type { BoardModel } from "./useBoard";
import "./Board.css";

/** The states around the current one: where it came from, where its moves go, and what else there is room for. */
function nearby({ space, current, trail, options }: BoardModel, room: number): State[] {
  const texts = new Set([...trail.slice(-2).map(({ from }) => from), current]);
  for (const { way } of options) if (texts.size < 2.5 * room) for (const { to } of way) texts.add(to);
  const reachable = [...search(space, current).keys()];
  const close = (text: string) => shortestWay(space, current, text).length <= room / 3;
  for (const text of reachable.slice(0, room).filter(close)) if (texts.size < room) texts.add(text);
  const ordered = new Set([...trail.map(({ from }) => from), ...reachable].filter((text) => texts.has(text)));
  return [...ordered].flatMap((text) => space.get(text) ?? []);
}

/** One process of a game. A small one is drawn whole; of a larger one only the part that matters now. */
export function Board({ board, session }: { board: BoardModel; session: Session }) {
  const { name, space, current, options, trail, fetching } = board;
  const room = narrow.value ? 6 : 12;
  const small = space.size <= 1.5 * room;
  const [whole, setWhole] = useState(false);
  const states = useMemo(
    () => (small || whole ? [...space.values()] : nearby(board, room)),
    [space, current, options, whole, room],
  );

  const considered = session.preview.value ?? session.hint.value?.move;
  const previewed = options.find(({ move }) => move.id === considered?.id);
  const marks = {
    current,
    trail,
    legal: options.flatMap(({ way }) => way),
    targets: options.filter(({ move }) => move.kind !== "pick").map(({ move }) => move.target),
    preview: previewed?.way ?? [],
  };
  const clickState = (text: string) =>
    session.chooseAmong(options.map(({ move }) => move).filter(({ target }) => target === text));
  const clickEdge = ({ from, action, to }: Edge) => {
    const ending = options.filter(({ way }) =>
      way.slice(-1).some((last) => last.from === from && last.action === action && last.to === to),
    );
    session.chooseAmong(ending.map(({ move }) => move));
  };

  return (
    <section class="board" aria-label={`${board.side} process`}>
      <div class="board-head">
        <h2 title={name}>{name}</h2>
        {!small && (
          <Button
            look="quiet"
            icon={Network}
            label={`Show all of ${name}`}
            aria-pressed={whole}
            onClick={() => setWhole(!whole)}
          />
        )}
      </div>
      {board.loaded && (
        <GraphView
          key={whole}
          compact
          label={`The graph of ${name}`}
          states={states}
          marks={marks}
          onState={clickState}
          onEdge={clickEdge}
        />
      )}
      {!board.loaded && fetching.loading && <Loading text="Drawing…" />}
      {!board.loaded && fetching.error && (
        <Failure title="No graph" message={fetching.error.message} retry={fetching.retry} />
      )}
      <p class="board-term" title={current}>
        <span class="muted">Now in</span> <code>{board.labelOf(current)}</code>
        {board.labelOf(current) !== current && <code class="muted"> = {current}</code>}
      </p>
    </section>
  );
}
