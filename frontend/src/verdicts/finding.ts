import type { Assertion, Evidence, GameSetup, Result, Role } from "../api/schema";
import { relationInfo } from "../state/catalog";
import { againstComputer, startGame } from "../state/games";

/** What was asked, and what came of it. */
export type Finding = Omit<Assertion, "index" | "line" | "assertion"> &
  Evidence & {
    /** The model that the question was about. */
    source: string;
    /** Whether the claim is true, leaving aside any "not". Null if that is unknown. */
    truth: boolean | null;
  };

export function findingOf(result: Result, source: string): Finding {
  return { ...result, source, truth: result.holds === null ? null : result.holds !== Boolean(result.negated) };
}

/** The game that settles the claim, if there is one. */
export function gameFor(finding: Finding): GameSetup | undefined {
  const { kind, left, right, relation, untimed, process, scope, property } = finding;
  if (kind === "formula") return { process, formula: [scope, property].filter(Boolean).join("\n") };
  const info = relationInfo(relation);
  if (!info?.game) return undefined;
  // A simulation game goes one way, so play the way that fails.
  const backwards = info.preorder && kind === "equivalence" && finding.satisfied_by === "right";
  return { relation, untimed, ...(backwards ? { left: right, right: left } : { left, right }) };
}

/**
 * Starts the game against the computer, with the user on the side that can win. A formula is always
 * attacked, since the defender of an invariant would have nothing to do but watch.
 */
export function playOut(finding: Finding): void {
  const role: Role = finding.truth && finding.kind !== "formula" ? "defender" : "attacker";
  startGame({ source: finding.source, ...gameFor(finding), ...againstComputer(role) }, role);
}
