import { LibraryBig, Swords, X } from "lucide";
import { showDialog } from "../state/dialogs";
import { source } from "../state/projects";
import { verdicts } from "../state/verdicts";
import { dismissWelcome, isWelcoming } from "../state/visit";
import { Button } from "../ui/Button";
import { findingOf, gameFor, playOut } from "./finding";
import "./Welcome.css";

/** Greets a first visit, and offers the game on the first difference that the model shows. */
export function Welcome() {
  if (!isWelcoming()) return null;
  const difference = verdicts.value
    .flatMap(({ result, status }) => (result && status !== "pending" ? findingOf(result, source.value) : []))
    .find((finding) => finding.truth === false && gameFor(finding));
  return (
    <section class="welcome" aria-labelledby="welcome-title">
      <h2 id="welcome-title">Do two systems behave alike?</h2>
      <p>
        Peterson’s algorithm has the traces of its specification, yet the two can be told apart. Lockstep says why
        below. Can you find the difference in a game?
      </p>
      <div class="row">
        <Button look="primary" icon={Swords} disabled={!difference} onClick={() => difference && playOut(difference)}>
          Play the game
        </Button>
        <Button icon={LibraryBig} onClick={() => showDialog("gallery")}>
          More examples
        </Button>
      </div>
      <Button look="quiet" icon={X} label="Dismiss the welcome" onClick={dismissWelcome} />
    </section>
  );
}
