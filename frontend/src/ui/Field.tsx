import { useId } from "preact/hooks";
import type { Option } from "./Choice";
import "./Field.css";

interface Props<T> {
  label: string;
  value: T;
  onChange: (value: T) => void;
}

export function Select<T>({ label, options, value, onChange }: Props<T> & { options: readonly Option<T>[] }) {
  const id = useId();
  const choose = (index: number) => options[index] && onChange(options[index].value);
  return (
    <div class="field">
      <label class="field-label" for={id}>
        {label}
      </label>
      <select id={id} class="input" onChange={(event) => choose(event.currentTarget.selectedIndex)}>
        {options.map((option) => (
          <option key={option.label} selected={option.value === value}>
            {option.label}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A line of model text, such as a formula, with names to pick from. */
export function CodeField(props: Props<string> & { suggestions?: readonly string[]; placeholder?: string }) {
  const id = useId();
  return (
    <div class="field">
      <label class="field-label" for={id}>
        {props.label}
      </label>
      <input
        id={id}
        class="input input-code"
        list={`${id}-names`}
        value={props.value}
        placeholder={props.placeholder}
        onInput={(event) => props.onChange(event.currentTarget.value)}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
      />
      <datalist id={`${id}-names`}>
        {props.suggestions?.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </div>
  );
}

export function Checkbox({ label, value, onChange }: Props<boolean>) {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
