import { useState } from "preact/hooks";
import { api } from "../api/client";
import type { Drawing } from "../graph/Drawing";
import { useJob } from "../lib/useJob";
import { changeExplorer, explorer } from "../state/explorer";
import { source } from "../state/projects";
import { Button } from "../ui/Button";
import { NeedsModel } from "../ui/NeedsModel";
import { Failure } from "../ui/Placeholder";
import { Working } from "../ui/Working";
import { Exploration } from "./Exploration";
import { Toolbar } from "./Toolbar";
import "./ExploreView.css";

export function ExploreView() {
  return (
    <NeedsModel>
      <Explorer />
    </NeedsModel>
  );
}

function Explorer() {
  const { process, weak, collapse, limit } = explorer.value;
  const request = { source: source.value, process, weak, collapse, limit };
  const job = useJob((watch) => api.graph(request, watch), Object.values(request));
  const [drawing, setDrawing] = useState<Drawing>();
  const graph = job.loading ? undefined : job.value;
  return (
    <div class="explore">
      <h1 class="visually-hidden">Explore</h1>
      <Toolbar drawing={graph && drawing} />
      {job.loading && <Working text="Exploring…" job={job} />}
      {job.error && (
        <Failure title="There is no graph to show" message={job.error.message} retry={job.retry}>
          {collapse && <Button onClick={() => changeExplorer({ collapse: undefined })}>Do not collapse</Button>}
        </Failure>
      )}
      {graph && <Exploration request={request} graph={graph} onDrawing={setDrawing} />}
    </div>
  );
}
