import { signal } from "@preact/signals";
import type { GameRequest, NewGame, Role, Seats } from "../api/schema";
import { go } from "./router";
import { load, save } from "./storage";

/** A game that this browser has started or joined. The server cannot show a seat's token again, so it is kept here. */
export interface KnownGame {
  id: string;
  seats: Seats;
  /** Empty for a watcher. */
  ownSeat: string;
  title?: string;
  status?: string;
}

const kept = 20;

function isGameList(value: unknown): value is KnownGame[] {
  return Array.isArray(value) && value.every((game) => typeof game?.id === "string" && game.seats);
}

/** The latest first. */
export const knownGames = signal(load("games", isGameList) ?? []);

export function rememberGame(id: string, change: Partial<KnownGame>): void {
  const games = load("games", isGameList) ?? knownGames.value; // another tab may have added some
  const game = { id, seats: {}, ownSeat: "", ...games.find((other) => other.id === id), ...change };
  knownGames.value = [game, ...games.filter((other) => other.id !== id)].slice(0, kept);
  save("games", knownGames.value);
}

export function gamePath(id: string, seat = ""): string {
  return `/game/${id}${seat && `?seat=${encodeURIComponent(seat)}`}`;
}

/** Takes a seat in a new game: the one that is wanted if a human has it, else any, else none. */
export function enterGame({ id, seats }: NewGame, wanted: Role = "attacker", { replace = false } = {}): void {
  const ownSeat = seats[wanted] ?? seats.attacker ?? seats.defender ?? "";
  rememberGame(id, { seats, ownSeat });
  go(gamePath(id, ownSeat), { replace });
}

/** A game that has been asked for. A dialog shows its progress, since solving it may take a while. */
export const requestedGame = signal<{ request: GameRequest; role?: Role } | undefined>(undefined);

export function startGame(request: GameRequest, role?: Role): void {
  requestedGame.value = { request, role };
}

export function againstComputer(role: Role) {
  return role === "attacker"
    ? ({ attacker: "human", defender: "computer" } as const)
    : ({ attacker: "computer", defender: "human" } as const);
}
