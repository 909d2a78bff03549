import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";
import type { RelationInfo } from "../api/schema";

export const box = { width: 92, height: 38 };

export interface LatticeLayout {
  width: number;
  height: number;
  nodes: (Point & { info: RelationInfo })[];
  /** Each is an SVG path from a relation to one that it implies. */
  lines: { finer: string; coarser: string; path: string }[];
}

/** Places each relation above those that it implies. */
export function latticeLayout(relations: readonly RelationInfo[]): LatticeLayout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ nodesep: 14, edgesep: 4, ranksep: 32, marginx: 8, marginy: 8 });
  for (const { name } of relations) graph.setNode(name, { ...box });
  for (const { name, implies } of relations) for (const coarser of implies) graph.setEdge(name, coarser, {});
  layout(graph, { useDynamic: false });

  const centre = (name: string) => ({ x: graph.node(name).x ?? 0, y: graph.node(name).y ?? 0 });
  const lines = graph.edges().map((edge) => {
    // Of dagre's bends, every other one is where the line passes a layer.
    const passes = (graph.edge(edge).points ?? []).slice(1, -1).filter((_, i) => i % 2 === 1);
    return { finer: edge.v, coarser: edge.w, path: curve([centre(edge.v), ...passes, centre(edge.w)]) };
  });
  const { width = 1, height = 1 } = graph.graph();
  return { width, height, lines, nodes: relations.map((info) => ({ info, ...centre(info.name) })) };
}

/** Runs straight down through each layer, and crosses over only in the gaps between them. */
function curve(points: Point[]): string {
  const half = box.height / 2;
  return points.map(({ x, y }, i) => `${i === 0 ? "M" : "L"}${x} ${y - half}V${y + half}`).join("");
}
