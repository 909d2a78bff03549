import { Check, Copy } from "lucide";
import { useId, useRef, useState } from "preact/hooks";
import { Button } from "./Button";
import "./Field.css";
import "./CopyField.css";

/** A link to hand on. */
export function CopyField({ label, note, value }: { label: string; note?: string; value: string }) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState(false);
  const copy = async () => {
    input.current?.select();
    // A server on a classroom's network is not a secure context, and has no clipboard API.
    if (navigator.clipboard) await navigator.clipboard.writeText(value);
    else if (!document.execCommand("copy")) throw new Error("The link is selected; please copy it yourself.");
    setCopied(true);
    setTimeout(() => setCopied(false), 2000);
  };
  return (
    <div class="copy-field">
      <label for={id}>{label}</label>
      {note && <p class="muted small">{note}</p>}
      <input
        id={id}
        ref={input}
        class="input input-code"
        readOnly
        value={value}
        onFocus={() => input.current?.select()}
      />
      <Button icon={copied ? Check : Copy} onClick={copy} aria-live="polite">
        {copied ? "Copied" : "Copy"}
      </Button>
    </div>
  );
}
