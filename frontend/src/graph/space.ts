import type { Class, Graph, Step } from "../api/schema";

export interface Edge {
  from: string;
  action: string;
  silent?: boolean;
  to: string;
}

export interface State {
  /** The term, which identifies the state. */
  text: string;
  /** The term if it is short, else a name such as s12. */
  label: string;
  initial: boolean;
  deadlock?: boolean;
  /** It may have more steps than its edges. */
  frontier?: boolean;
  class?: Class;
  edges: Edge[];
}

/** The states that the server has told of so far, by text, in the order in which they came. Never changed in place. */
export type Space = ReadonlyMap<string, State>;

const longestLabel = 16;

export function stateId(text: string): string {
  return `state ${text}`;
}

export function edgeId({ from, action, to }: Edge): string {
  return JSON.stringify([from, action, to]);
}

/** The edges along a run. */
export function edgesOf(start: string, steps: readonly Step[]): Edge[] {
  return steps.map(({ action, silent, target }, i) => ({
    from: steps[i - 1]?.target ?? start,
    action,
    silent: silent ?? action === "tau",
    to: target,
  }));
}

/** Adds a state if it is new, as one of which nothing is known. */
function touch(space: Map<string, State>, text: string): State {
  const label = [...text].length <= longestLabel ? text : `s${space.size}`;
  const state = space.get(text) ?? { text, label, initial: space.size === 0, frontier: true, edges: [] };
  space.set(text, state);
  return state;
}

/** Tells more about a state, unless all of it is known. */
function extend(space: Map<string, State>, text: string, edges: Edge[], facts: Partial<State> = {}): void {
  const state = touch(space, text);
  for (const edge of edges) touch(space, edge.to);
  if (!state.frontier) return;
  const distinct = new Map([...state.edges, ...edges].map((edge) => [edgeId(edge), edge]));
  space.set(text, { ...state, ...facts, edges: [...distinct.values()] });
}

export function withGraph(space: Space, { states, transitions }: Graph): Space {
  const next = new Map(space);
  const texts = states.map(({ text }) => touch(next, text).text);
  const edges = states.map((): Edge[] => []);
  for (const { from, to, action, silent } of transitions) {
    edges[from]?.push({ from: texts[from] ?? "", action, silent, to: texts[to] ?? "" });
  }
  for (const [i, state] of states.entries()) extend(next, state.text, edges[i] ?? [], { frontier: false, ...state });
  return next;
}

/** Adds edges that lead beyond what has been unfolded. Returns the same space if none does. */
export function withEdges(space: Space, edges: readonly Edge[]): Space {
  const known = (edge: Edge) =>
    space.get(edge.from)?.edges.some(({ action, to }) => action === edge.action && to === edge.to);
  const news = edges.filter(
    (edge) => !space.has(edge.to) || ((space.get(edge.from)?.frontier ?? true) && !known(edge)),
  );
  if (news.length === 0) return space;
  const next = new Map(space);
  for (const edge of news) extend(next, edge.from, [edge]);
  return next;
}

/** Every state that can be reached from one, nearest first, each with the last edge of a shortest way to it. */
export function search(space: Space, start: string): Map<string, Edge | undefined> {
  const reached = new Map<string, Edge | undefined>([[start, undefined]]);
  for (const text of reached.keys()) {
    for (const edge of space.get(text)?.edges ?? []) if (!reached.has(edge.to)) reached.set(edge.to, edge);
  }
  return reached;
}

export function shortestWay(space: Space, start: string, goal: string): Edge[] {
  const reached = search(space, start);
  const way: Edge[] = [];
  for (let edge = reached.get(goal); edge; edge = reached.get(edge.from)) way.push(edge);
  return way.reverse();
}
