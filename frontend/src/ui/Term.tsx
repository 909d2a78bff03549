import { useState } from "preact/hooks";
import { shorten } from "../lib/words";
import "./Term.css";

const longest = 240;

/** The text of a state. A very long one is cut short until the user asks for all of it. */
export function Term({ text }: { text: string }) {
  const [whole, setWhole] = useState(false);
  const short = shorten(text, longest);
  return (
    <p class="term">
      <code>{whole ? text : short}</code>{" "}
      {short !== text && (
        <button type="button" class="link small" onClick={() => setWhole(!whole)}>
          {whole ? "Show less" : "Show all"}
        </button>
      )}
    </p>
  );
}
