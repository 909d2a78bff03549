import type { GameInfo } from "../api/schema";
import "./Board.css";
import "./FormulaBoard.css";

/** The other half of a formula game's position. */
export function FormulaBoard({ game, formula }: { game: GameInfo; formula: string }) {
  return (
    <section class="board" aria-label="Formula">
      <div class="board-head">
        <h2>Formula</h2>
      </div>
      <dl class="formula-board" tabIndex={0}>
        <dt class="eyebrow">Now at stake</dt>
        <dd class="formula-current">
          <code>{formula}</code>
        </dd>
        <dt class="eyebrow">At the start</dt>
        <dd>
          <code>{game.formula}</code>
        </dd>
        {game.definitions?.length ? <dt class="eyebrow">Where</dt> : null}
        {game.definitions?.map((definition) => (
          <dd key={definition}>
            <code>{definition}</code>
          </dd>
        ))}
      </dl>
    </section>
  );
}
