import { NeedsModel } from "../ui/NeedsModel";
import { KnownGames } from "./KnownGames";
import { SetupForm } from "./SetupForm";
import "./PlayView.css";

export function PlayView() {
  return (
    <div class="page play">
      <section class="card stack" aria-labelledby="new-game">
        <div>
          <h1 id="new-game">New game</h1>
          <p class="muted">
            The defender makes a claim, and the attacker tries to refute it. <a href="#/help/games">Read the rules</a>
          </p>
        </div>
        <NeedsModel>
          <SetupForm />
        </NeedsModel>
      </section>
      <KnownGames />
    </div>
  );
}
