import { api } from "../api/client";
import type { Comparison, PairRequest, Relation, Spectrum } from "../api/schema";
import { useJob } from "../lib/useJob";
import { capitalize } from "../lib/words";
import { relationInfo } from "../state/catalog";
import { Failure } from "../ui/Placeholder";
import { Working } from "../ui/Working";
import { Explanation } from "../verdicts/Explanation";
import { StatusBadge } from "../verdicts/StatusBadge";
import "./RelationDetail.css";

interface Props {
  request: PairRequest;
  spectrum: Spectrum;
  relation: Relation;
}

/** Why one relation of the spectrum holds or fails. */
export function RelationDetail({ request, spectrum, relation }: Props) {
  const { left, right, included, includes, coarsest } = spectrum;
  const known = coarsest.find((comparison) => comparison.relation === relation);
  const job = useJob<Comparison>(async (watch) => known ?? api.compare({ ...request, relation }, watch), []);
  const info = relationInfo(relation);
  return (
    <div class="relation-detail stack" aria-live="polite">
      <h3>{capitalize(info?.title ?? relation)}</h3>
      {info?.preorder && (
        <ul class="row">
          <Inclusion claim={`${left} ≤ ${right}`} holds={included[relation]} />
          <Inclusion claim={`${right} ≤ ${left}`} holds={includes[relation]} />
        </ul>
      )}
      {job.loading && <Working text="Finding the reason…" job={job} />}
      {job.error && <Failure title="No reason was found" message={job.error.message} retry={job.retry} />}
      {job.value && <Explanation finding={{ ...job.value, ...request, kind: "equivalence", truth: job.value.holds }} />}
    </div>
  );
}

const outcomes = { true: ["passed", "holds"], false: ["failed", "fails"], null: ["undecided", "undecided"] } as const;

function Inclusion({ claim, holds }: { claim: string; holds: boolean | null | undefined }) {
  const [status, word] = outcomes[`${holds ?? null}`];
  return (
    <li>
      <code>{claim}</code> <StatusBadge status={status} text={word} />
    </li>
  );
}
