import { Download } from "lucide";
import { api } from "../api/client";
import type { Derivation, GraphRequest } from "../api/schema";
import { type Edge, edgesOf } from "../graph/space";
import { download } from "../lib/download";
import { useTask } from "../lib/useTask";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Notice } from "../ui/Notice";
import { Failure, Loading } from "../ui/Placeholder";
import { ProofTree } from "./ProofTree";

interface Props {
  request: GraphRequest;
  edge: Edge;
  onClose: () => void;
}

/** The proof of a step; for a weak one, of each single step on its way. */
async function derivationsOf({ source, weak }: GraphRequest, edge: Edge, signal: AbortSignal): Promise<Derivation[]> {
  const find = async <T extends { action: string; target: string }>(
    answer: Promise<{ steps: T[] }>,
    { action, to }: Edge,
  ) => {
    const step = (await answer).steps.find((step) => step.action === action && step.target === to);
    if (!step) throw new Error("The server did not list this step.");
    return step;
  };
  const weakStep = weak ? await find(api.steps({ source, process: edge.from, weak }, { signal }), edge) : undefined;
  const singles = weakStep ? edgesOf(edge.from, weakStep.via ?? []) : [edge];
  const derivations: Derivation[] = [];
  for (const single of singles)
    derivations.push(await find(api.derive({ source, process: single.from }, { signal }), single));
  return derivations;
}

export function ProofDialog({ request, edge, onClose }: Props) {
  const { value, error, retry } = useTask((signal) => derivationsOf(request, edge, signal), [edge]);
  return (
    <Dialog title="Why this step is possible" wide onClose={onClose}>
      {error && <Failure title="There is no proof to show" message={error.message} retry={retry} />}
      {!value && !error && <Loading text="Deriving…" />}
      {value?.length === 0 && (
        <Notice>This weak step is made of no steps at all: a process may always stay where it is.</Notice>
      )}
      {value && value.length > 1 && (
        <Notice>This weak step is made of {value.length} single steps, each with its proof.</Notice>
      )}
      {value?.map(({ proof }) => (
        <ProofTree key={proof.source + proof.target} proof={proof} />
      ))}
      {value && value.length > 0 && (
        <div class="row spread">
          <p class="muted small">What is below a line follows from what is above it, by the rule at its side.</p>
          <Button icon={Download} onClick={() => download("proof", "tex", value.map(({ latex }) => latex).join("\n"))}>
            LaTeX
          </Button>
        </div>
      )}
    </Dialog>
  );
}
