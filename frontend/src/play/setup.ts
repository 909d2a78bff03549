import type { GameSetup, Relation, Role } from "../api/schema";
import { relationInfo } from "../state/catalog";
import { againstComputer } from "../state/games";
import { likelyPair, outline } from "../state/outline";
import { perProject } from "../state/perProject";

export interface Choices {
  game: Relation | "formula";
  left: string;
  right: string;
  formula: string;
  untimed: boolean;
  role: Role;
  opponent: "computer" | "human" | "watch";
}

export const [choices, choose] = perProject<Choices>(() => {
  const { assertions = [], formulas = [] } = outline.value ?? {};
  const playable = assertions.find(({ relation }) => relationInfo(relation)?.game);
  return {
    game: relationInfo(playable?.relation)?.name ?? "bisim",
    left: playable?.left ?? likelyPair.value.left,
    right: playable?.right ?? likelyPair.value.right,
    formula: formulas[0] ?? "",
    untimed: playable?.untimed ?? false,
    role: "attacker",
    opponent: "computer",
  };
});

export function setupOf({ game, left, right, formula, untimed, role, opponent }: Choices): GameSetup {
  const question = game === "formula" ? { process: left, formula } : { relation: game, left, right, untimed };
  if (opponent === "computer") return { ...question, ...againstComputer(role) };
  const player = opponent === "human" ? "human" : "computer";
  return { ...question, attacker: player, defender: player };
}
