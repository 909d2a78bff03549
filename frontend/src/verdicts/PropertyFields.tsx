import { capitalize } from "../lib/words";
import { relations } from "../state/catalog";
import { outline } from "../state/outline";
import { Checkbox, CodeField, Select } from "../ui/Field";
import { ProcessField } from "../ui/ProcessField";
import type { Answers, Template } from "./templates";

interface Props {
  template: Template;
  answers: Answers;
  /** The actions that the process is known to have. */
  actions: string[];
  onChange: (change: Partial<Answers>) => void;
}

export function PropertyFields(props: Props) {
  const { template, answers, actions, onChange } = props;
  if (template.fields === "equivalence" || template.fields === "preorder") return <ComparisonFields {...props} />;
  return (
    <>
      <ProcessField label="Process" value={answers.left} onChange={(left) => onChange({ left })} />
      {template.actions && (
        <div class="fields">
          {template.actions.map((label, i) => {
            const field = i === 0 ? "first" : "second";
            return (
              <CodeField
                key={label}
                label={label}
                suggestions={actions}
                placeholder={actions[i]}
                value={answers[field]}
                onChange={(action) => onChange({ [field]: action })}
              />
            );
          })}
        </div>
      )}
      {template.fields === "formula" && (
        <CodeField
          label="Formula"
          suggestions={outline.value?.formulas}
          placeholder="[coin]<tea>tt"
          value={answers.formula}
          onChange={(formula) => onChange({ formula })}
        />
      )}
    </>
  );
}

export function relationsFor({ fields }: Template) {
  return relations.value.filter(({ preorder }) => preorder || fields !== "preorder");
}

function ComparisonFields({ template, answers, onChange }: Props) {
  const preorder = template.fields === "preorder";
  const options = relationsFor(template).map(({ name, title }) => ({
    value: name as string,
    label: capitalize(preorder ? title.replace("equivalence", "preorder") : title),
  }));
  return (
    <>
      <div class="fields">
        <ProcessField
          label={preorder ? "Implementation" : "Left process"}
          value={answers.left}
          onChange={(left) => onChange({ left })}
        />
        <ProcessField
          label={preorder ? "Specification" : "Right process"}
          value={answers.right}
          onChange={(right) => onChange({ right })}
        />
      </div>
      <Select
        label="Relation"
        options={options}
        value={answers.relation}
        onChange={(relation) => onChange({ relation })}
      />
      {outline.value?.timed && (
        <Checkbox
          label="Ignore the passing of time"
          value={answers.untimed}
          onChange={(untimed) => onChange({ untimed })}
        />
      )}
    </>
  );
}
