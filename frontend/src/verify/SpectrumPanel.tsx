import { useState } from "preact/hooks";
import { api } from "../api/client";
import type { PairRequest, Relation, Spectrum } from "../api/schema";
import { useJob } from "../lib/useJob";
import { capitalize } from "../lib/words";
import { likelyPair, outline } from "../state/outline";
import { perProject } from "../state/perProject";
import { source } from "../state/projects";
import { Checkbox } from "../ui/Field";
import { Notice } from "../ui/Notice";
import { Failure } from "../ui/Placeholder";
import { ProcessField } from "../ui/ProcessField";
import { Working } from "../ui/Working";
import { Lattice } from "./Lattice";
import { RelationDetail } from "./RelationDetail";

const [pair, choose] = perProject(() => ({ ...likelyPair.value, untimed: false }));

export function SpectrumPanel() {
  const { left, right, untimed } = pair.value;
  const request = { source: source.value, left, right, untimed };
  const job = useJob((watch) => api.spectrum(request, watch), Object.values(request));
  return (
    <section class="card stack" aria-labelledby="spectrum-title">
      <div>
        <h2 id="spectrum-title">How alike are they?</h2>
        <p class="muted small">Each equivalence implies those its lines lead down to. Pick one to see why.</p>
      </div>
      <div class="fields">
        <ProcessField label="Left" value={left} onChange={(left) => choose({ left })} />
        <ProcessField label="Right" value={right} onChange={(right) => choose({ right })} />
      </div>
      {outline.value?.timed && (
        <Checkbox label="Ignore the passing of time" value={untimed} onChange={(untimed) => choose({ untimed })} />
      )}
      {job.loading && <Working text="Comparing…" job={job} />}
      {job.error && <Failure title="They were not compared" message={job.error.message} retry={job.retry} />}
      {job.value && !job.loading && <Verdicts request={request} spectrum={job.value} />}
    </section>
  );
}

function Verdicts({ request, spectrum }: { request: PairRequest; spectrum: Spectrum }) {
  const [selected, select] = useState<Relation | undefined>(spectrum.finest[0] ?? spectrum.coarsest[0]?.relation);
  return (
    <>
      {spectrum.limit && <Notice tone="warn">{capitalize(spectrum.limit)}</Notice>}
      <Lattice verdicts={spectrum.equivalent} selected={selected} onSelect={select} />
      {selected && <RelationDetail key={selected} request={request} spectrum={spectrum} relation={selected} />}
    </>
  );
}
