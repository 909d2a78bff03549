import { Plus } from "lucide";
import { useState } from "preact/hooks";
import { api } from "../api/client";
import type { Outline } from "../api/schema";
import { pause } from "../lib/pause";
import { useJob } from "../lib/useJob";
import { useTask } from "../lib/useTask";
import { capitalize } from "../lib/words";
import { closeDialog } from "../state/dialogs";
import { likelyPair, outline } from "../state/outline";
import { changeProject, source } from "../state/projects";
import { toast } from "../state/toasts";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Checkbox, Select } from "../ui/Field";
import { NeedsModel } from "../ui/NeedsModel";
import { Notice } from "../ui/Notice";
import { Working } from "../ui/Working";
import { PropertyFields, relationsFor } from "./PropertyFields";
import { type Answers, type Property, type Template, templates, writeProperty } from "./templates";
import { takesAssertions, tryProperty, withProperty } from "./tryProperty";
import { VerdictCard } from "./VerdictCard";

export function PropertyDialog() {
  return (
    <Dialog title="Add a property" onClose={closeDialog}>
      <NeedsModel>{outline.value && <PropertyForm outline={outline.value} />}</NeedsModel>
    </Dialog>
  );
}

const blank = { relation: "weak-bisim", untimed: false, first: "", second: "", formula: "", negated: false };

function PropertyForm({ outline }: { outline: Outline }) {
  const [template, setTemplate] = useState(templates[0]);
  const [answers, setAnswers] = useState<Answers>({ ...blank, ...likelyPair.value });
  const change = (part: Partial<Answers>) => setAnswers((old) => ({ ...old, ...part }));
  const actions = useActions(answers.left);

  const choose = (next: Template) => {
    setTemplate(next);
    if (!relationsFor(next).some(({ name }) => name === answers.relation)) change({ relation: "weak-trace" });
  };
  const needed = [answers.first, answers.second].slice(0, template.actions?.length ?? 0);
  const complete = [...needed, ...(template.fields === "formula" ? [answers.formula] : [])].every((text) =>
    text.trim(),
  );
  const property = writeProperty(template, answers, outline.formulas);

  return (
    <>
      <Select
        label="What should hold?"
        options={templates.map((value) => ({ value, label: value.title }))}
        value={template}
        onChange={choose}
      />
      <PropertyFields template={template} answers={answers} actions={actions} onChange={change} />
      <Checkbox label="I expect this to be false" value={answers.negated} onChange={(negated) => change({ negated })} />
      {complete ? (
        <Preview outline={outline} property={property} />
      ) : (
        <Notice>Fill in the fields to see the verdict.</Notice>
      )}
    </>
  );
}

/** The visible actions near the start of a process, as suggestions. */
function useActions(process: string): string[] {
  const { value } = useTask((signal) => api.graph({ source: source.value, process }, { signal }), [process]);
  return [...new Set(value?.transitions.filter(({ silent }) => !silent).map(({ action }) => action))].sort();
}

function Preview({ outline, property }: { outline: Outline; property: Property }) {
  const job = useJob(
    async (watch) => {
      await pause(200, watch.signal);
      return tryProperty(source.value, outline, property, watch);
    },
    [JSON.stringify(property)],
  );
  const add = async () => {
    changeProject({ source: await withProperty(source.value, outline, property) });
    closeDialog();
    toast({ text: "The property is now at the end of the model." });
  };
  const result = job.value?.result;
  return (
    <>
      {job.error && <Notice tone="bad">{capitalize(job.error.message)}</Notice>}
      {job.loading && (job.progress || !result) && <Working text="Checking…" job={job} />}
      {job.value && result && !(job.loading && job.progress) && (
        <VerdictCard
          draft
          source={job.value.source}
          verdict={{ assertion: result, result, status: job.loading ? "pending" : result.status }}
        />
      )}
      {takesAssertions(outline) ? (
        <div class="dialog-foot">
          <Button
            look="primary"
            icon={Plus}
            disabled={result?.status === "error" || job.error instanceof SyntaxError}
            onClick={add}
          >
            Add to the model
          </Button>
        </div>
      ) : (
        <p class="muted small">This file’s format has no place for properties, so the verdict is only shown here.</p>
      )}
    </>
  );
}
