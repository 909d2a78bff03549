import type { Proof } from "../api/schema";
import { actionLabel } from "../lib/words";
import "./ProofTree.css";

/** A longer side condition would crowd out the line, and is left to the tooltip. */
const longestCondition = 20;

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
        <span title={condition}>
          {rule}
          {condition && condition.length <= longestCondition && <small> {condition}</small>}
        </span>
      </div>
      <div class="inference-conclusion">
        <code>{source}</code>
        <code class="inference-arrow">{actionLabel(action)}</code>
        <code>{target}</code>
      </div>
    </div>
  );
}
