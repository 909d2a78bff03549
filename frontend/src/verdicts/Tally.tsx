import { type VerdictStatus, verdicts } from "../state/verdicts";
import { StatusBadge } from "./StatusBadge";

const words: [VerdictStatus, string][] = [
  ["error", "in error"],
  ["failed", "failed"],
  ["undecided", "undecided"],
  ["passed", "passed"],
];

/** How many assertions have each outcome. */
export function Tally() {
  return (
    <span class="row" role="status">
      {words.map(([status, word]) => {
        const n = verdicts.value.filter((verdict) => verdict.status === status).length;
        return n > 0 && <StatusBadge key={status} status={status} text={`${n} ${word}`} />;
      })}
    </span>
  );
}
