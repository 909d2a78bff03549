import type { Proof } from "../api/schema";
import { actionLabel, shorten } from "../lib/words";
import "./ProofTree.css";

/** A tree of SOS rules as textbooks set it: premises above the line, the conclusion below. */
export function ProofTree({ proof }: { proof: Proof }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide tree is scrolled by keyboard
    <figure class="proof-tree" aria-label="Proof tree" tabIndex={0}>
      <Inference proof={proof} />
    </figure>
  );
}

function Inference({ proof: { rule, condition, source, action, target, premises = [] } }: { proof: Proof }) {
  return (
    <div class="inference">
      <div class="inference-premises">
        {premises.map((premise) => (
          <Inference key={premise.action + premise.source} proof={premise} />
        ))}
      </div>
      <div class="inference-line">
        <span title={condition}>{rule}{condition && <small> {shorten(condition, 40)}</small>}</span>
      </div>
      <div class="inference-conclusion">
        <code>{source}</code>
        <code class="inference-arrow">{actionLabel(action)}</code>
        <code>{target}</code>
      </div>
    </div>
  );
}
