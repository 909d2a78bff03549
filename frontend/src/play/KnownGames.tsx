import { Swords } from "lucide";
import { gamePath, knownGames } from "../state/games";
import { Empty } from "../ui/Placeholder";
import "./KnownGames.css";

export function KnownGames() {
  if (knownGames.value.length === 0) {
    return (
      <Empty
        icon={Swords}
        title="No games yet"
        text="Games that you play or watch are listed here, to pick up where you left off."
      />
    );
  }
  return (
    <section class="stack known-games" aria-labelledby="known-games">
      <h2 id="known-games" class="eyebrow">
        Your games
      </h2>
      <ul class="stack">
        {knownGames.value.map(({ id, ownSeat, title, status }) => (
          <li key={id}>
            <a class="card" href={`#${gamePath(id, ownSeat)}`}>
              <strong>{title ?? "Game"}</strong>
              <span class="muted small">{status}</span>
            </a>
          </li>
        ))}
      </ul>
    </section>
  );
}
