import { Lightbulb, Route, Swords } from "lucide";
import { capitalize } from "../lib/words";
import { showPath } from "../state/explorer";
import { Button } from "../ui/Button";
import { Icon } from "../ui/Icon";
import { Notice } from "../ui/Notice";
import { type Finding, gameFor, playOut } from "./finding";
import "./Explanation.css";

/** A verdict in words, with its evidence and the ways to look into it. */
export function Explanation({ finding, brief }: { finding: Finding; brief?: boolean }) {
  const { summary, explanation, hint, limit, path, truth } = finding;
  const playable = gameFor(finding) !== undefined;
  const subject = (path?.side ? finding[path.side] : finding.process) || path?.start || "";
  return (
    <div class="explanation">
      <p>
        <strong>{summary}</strong> {explanation}
      </p>
      {limit && <Notice tone="warn">{capitalize(limit)}</Notice>}
      {!brief && <Formula finding={finding} />}
      {!brief && hint && (
        <p class="muted small">
          <Icon shape={Lightbulb} /> {hint}
        </p>
      )}
      {(path || playable) && (
        <div class="row">
          {playable && (
            <Button
              look={truth === false && !brief ? "primary" : "plain"}
              icon={Swords}
              onClick={() => playOut(finding)}
            >
              Play it
            </Button>
          )}
          {path && (
            <Button icon={Route} onClick={() => showPath(subject, path, explanation ?? summary)}>
              Show the path
            </Button>
          )}
        </div>
      )}
    </div>
  );
}

function Formula({ finding }: { finding: Finding }) {
  const { formula, definitions, satisfied_by: side } = finding;
  if (!formula) return null;
  return (
    <figure class="formula">
      {side && (
        <figcaption>
          True of <code>{finding[side]}</code>, false of <code>{finding[side === "left" ? "right" : "left"]}</code>
        </figcaption>
      )}
      <pre>{[formula, definitions].filter(Boolean).join("\n")}</pre>
    </figure>
  );
}
