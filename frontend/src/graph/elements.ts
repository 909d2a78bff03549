import type { ElementDefinition } from "cytoscape";
import { classes } from "../lib/classes";
import { actionLabel, shorten } from "../lib/words";
import { type Edge, edgeId, type State, stateId } from "./space";

export const fontSize = 13;
const nodeHeight = 30;
const longestAction = 28;
const mostParallel = 8;

/** An edge as it is drawn, where it may stand for more. */
type Link = Edge & { more: number };

/** The font is monospaced, so that text can be measured without drawing it. */
export function textWidth(text: string): number {
  return [...text].length * fontSize * 0.6;
}

/** The states, and the edges between them, as Cytoscape wants them. */
export function elementsOf(states: readonly State[]): ElementDefinition[] {
  const shown = new Set(states.map(({ text }) => text));
  const nodes = states.map((state) =>
    nodeOf(
      state,
      state.edges.some(({ to }) => !shown.has(to)),
    ),
  );
  return [...nodes, ...states.flatMap((state) => linksOf(state, shown))];
}

function captionOf({ label, initial, class: members }: State): string {
  return `${initial ? "▸ " : ""}${label}${members && members.size > 1 ? ` ×${members.size}` : ""}`;
}

function widthOf(state: State): number {
  return Math.max(nodeHeight, textWidth(captionOf(state)) + 16);
}

function nodeOf(state: State, cutOff: boolean): ElementDefinition {
  const { text, deadlock, frontier } = state;
  const kind = classes(deadlock && "deadlock", (frontier || cutOff) && "frontier");
  return {
    group: "nodes",
    data: { id: stateId(text), text, kind, label: captionOf(state), width: widthOf(state), height: nodeHeight },
  };
}

function linksOf(state: State, shown: Set<string>): ElementDefinition[] {
  const edges = thinned(state.edges.filter(({ to }) => shown.has(to)));
  const loops = edges.filter(({ from, to }) => from === to);
  return edges.map((edge) => ({
    group: "edges",
    data: {
      id: edgeId(edge),
      source: stateId(edge.from),
      target: stateId(edge.to),
      kind: edge.silent ? "silent" : "",
      label: labelOf(edge),
      edge,
      ...(edge.from === edge.to && loopShape(state, loops, edge)),
    },
  }));
}

/** Of many edges to one state only the first few are drawn, and the last of those counts the rest. */
function thinned(edges: readonly Edge[]): Link[] {
  const bundles = new Map<string, Link[]>();
  for (const edge of edges) {
    const bundle = bundles.get(edge.to) ?? [];
    const last = bundle[mostParallel - 1];
    if (last) last.more++;
    else bundles.set(edge.to, [...bundle, { ...edge, more: 0 }]);
  }
  return [...bundles.values()].flat();
}

function labelOf({ action, more }: Link): string {
  return shorten(actionLabel(action), longestAction) + (more > 0 ? ` +${more} more` : "");
}

/** Fans a state's loops out to its right and left, each with its label at its tip. */
function loopShape(state: State, loops: Link[], loop: Link) {
  const i = loops.indexOf(loop);
  const perSide = Math.ceil(loops.length / 2);
  const tilt = (Math.floor(i / 2) - (perSide - 1) / 2) * Math.min(38, 150 / perSide);
  const outward = i % 2 === 0 ? 1 : -1;
  const tip = widthOf(state) / 2 + 24 + 3 * perSide;
  const label = textWidth(labelOf(loop)) + 10;
  return {
    direction: `${outward * (90 + tilt)}deg`,
    stepSize: 0.75 * tip,
    labelShift: (outward * label) / 2,
    reach: tip + label,
  };
}
