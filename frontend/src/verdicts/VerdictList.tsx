import { ListChecks, Plus, RotateCw } from "lucide";
import { capitalize } from "../lib/words";
import { showDialog } from "../state/dialogs";
import { errors, processNames, readAgain, reading } from "../state/outline";
import { cancelCheck, check, runCheck, verdicts } from "../state/verdicts";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { Empty, Failure, Loading } from "../ui/Placeholder";
import { progressText } from "../ui/Working";
import { Problems } from "./Problems";
import { Tally } from "./Tally";
import { VerdictCard } from "./VerdictCard";
import "./VerdictList.css";

/** The open project's problems, and the verdict on each of its assertions. */
export function VerdictList({ brief }: { brief?: boolean }) {
  if (!reading.value) return <Loading text="Reading the model…" />;
  const { source, error } = reading.value;
  if (error) return <Failure title="The model was not read" message={error.message} retry={readAgain} />;
  return (
    <>
      <Problems />
      <section class="stack" aria-labelledby="verdicts-title">
        <div class="verdicts-head">
          <h2 id="verdicts-title">Properties</h2>
          <Tally />
          <Button
            icon={Plus}
            disabled={processNames.value.length === 0}
            aria-label="Add a property"
            onClick={() => showDialog("property")}
          >
            Add
          </Button>
        </div>
        <CheckStatus />
        {verdicts.value.map((verdict) => (
          <VerdictCard key={verdict.assertion.index} verdict={verdict} source={source} brief={brief} />
        ))}
        {verdicts.value.length === 0 && errors.value.length > 0 && (
          <p class="muted">They are checked as soon as the errors are mended.</p>
        )}
        {verdicts.value.length === 0 && errors.value.length === 0 && (
          <Empty
            icon={ListChecks}
            title="Nothing to check yet"
            text="Add a property from a form, with no syntax to learn. Its verdict follows your edits."
          />
        )}
      </section>
    </>
  );
}

function CheckStatus() {
  const { phase, progress, error } = check.value;
  if (phase === "running") {
    return (
      <div class="verdicts-status verdicts-running">
        <progress aria-label="Checking" max={progress?.total} value={progress?.total ? progress.done : undefined} />
        <p class="muted small">{progressText(progress, "Checking…")}</p>
        <Button onClick={cancelCheck}>Cancel</Button>
      </div>
    );
  }
  if (phase !== "cancelled" && phase !== "failed") return null;
  return (
    <div class="verdicts-status">
      <Notice tone={error ? "bad" : "info"}>{capitalize(error?.message ?? "You cancelled the check.")}</Notice>
      <Button icon={RotateCw} onClick={runCheck}>
        Check again
      </Button>
    </div>
  );
}
