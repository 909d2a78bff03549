import { useEffect, useId, useRef, useState } from "preact/hooks";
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

interface CodeProps extends Props<string> {
  suggestions?: readonly string[];
  placeholder?: string;
  /** Reports the text on Enter or on leaving the field, and not with every key. */
  whenDone?: boolean;
  focused?: boolean;
}

/** A line of model text, such as a formula. */
export function CodeField({ label, value, onChange, suggestions, placeholder, whenDone, focused }: CodeProps) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [draft, setDraft] = useState(value);
  useEffect(() => setDraft(value), [value]);
  useEffect(() => {
    if (focused) input.current?.focus();
  }, [focused]);
  return (
    <div class="field">
      <label class="field-label" for={id}>
        {label}
      </label>
      <input
        id={id}
        ref={input}
        class="input input-code"
        list={suggestions && `${id}-names`}
        value={whenDone ? draft : value}
        placeholder={placeholder}
        onInput={(event) => (whenDone ? setDraft : onChange)(event.currentTarget.value)}
        onChange={(event) => onChange(event.currentTarget.value)}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
      />
      <datalist id={`${id}-names`}>
        {suggestions?.map((name) => (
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
