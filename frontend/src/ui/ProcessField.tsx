import { List } from "lucide";
import { useState } from "preact/hooks";
import { processNames } from "../state/outline";
import { Button } from "./Button";
import { CodeField, Select } from "./Field";

interface Props {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

/** Picks one of the model's processes by name, or takes any term. */
export function ProcessField({ label, value, onChange }: Props) {
  const names = processNames.value;
  const [typing, setTyping] = useState(false);

  if (!typing && names.includes(value)) {
    const options = [...names.map((name) => ({ value: name, label: name })), { value: "", label: "Type a term…" }];
    return (
      <Select
        label={label}
        options={options}
        value={value}
        onChange={(name) => (name ? onChange(name) : setTyping(true))}
      />
    );
  }
  const backToNames = () => {
    setTyping(false);
    if (!names.includes(value)) onChange(names[0] ?? "");
  };
  return (
    <div class="field-with-button">
      <CodeField label={label} value={value} onChange={onChange} placeholder="a.P | Q" whenDone focused={typing} />
      {names.length > 0 && <Button icon={List} label="Pick a name" onClick={backToNames} />}
    </div>
  );
}
