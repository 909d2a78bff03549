import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Core, EdgeSingular, NodeSingular, Position } from "cytoscape";
import { textWidth } from "./elements";

/**
 * Lays the states out in layers, in the order in which they are given, and leads each edge round them.
 * It takes whichever direction lets the graph be drawn larger. Pinned states stay where they are.
 */
export function layOutInLayers(cy: Core, order: readonly string[]): void {
  const ranks = new Map(order.map((id, i) => [id, i]));
  const forward = (edge: EdgeSingular) => (ranks.get(edge.data("source")) ?? 0) < (ranks.get(edge.data("target")) ?? 0);
  const links = cy.edges().filter((edge) => !edge.isLoop());

  const attempt = (rankdir: "TB" | "LR") => {
    const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
    graph.setGraph({ rankdir, nodesep: 22, edgesep: 12, ranksep: rankdir === "TB" ? 38 : 44 });
    for (const id of order) graph.setNode(id, roomFor(cy.getElementById(id)));
    for (const edge of links) {
      // Turning the back edges round here keeps cycles from stretching the drawing.
      const [v, w] = forward(edge) ? [edge.source(), edge.target()] : [edge.target(), edge.source()];
      graph.setEdge(v.id(), w.id(), { width: textWidth(edge.data("label")), height: 14, labelpos: "c" }, edge.id());
    }
    layout(graph, { useDynamic: false });
    const { width = 1, height = 1 } = graph.graph();
    return { graph, zoom: Math.min(1, cy.width() / (width + 40), cy.height() / (height + 40)) };
  };
  const [down, across] = [attempt("TB"), attempt("LR")];
  const { graph } = across.zoom > 1.1 * down.zoom ? across : down;

  for (const node of cy.nodes().not(".pinned")) {
    const { x = 0, y = 0 } = graph.node(node.id());
    node.position({ x, y });
  }
  for (const link of graph.edges()) {
    const edge = cy.getElementById(link.name ?? "");
    const { points = [] } = graph.edge(link);
    const bends = edge.data("label").length > 1 ? throughLabel(points) : points.slice(1, -1);
    if (edge.connectedNodes().is(".pinned")) edge.removeClass("routed");
    else route(edge, forward(edge) ? bends : bends.reverse());
  }
}

/**
 * The bends between the ends of a route. A curve cuts its corners, but passes between any two of them:
 * so the middle one, where room was kept for a long label, is split in two.
 */
function throughLabel(route: Position[]): Position[] {
  const middle = Math.floor(route.length / 2);
  const [before, label, after] = route.slice(middle - 1);
  if (!before || !label || !after) return [];
  const beside = (share: number) => ({
    x: label.x + share * (after.x - before.x),
    y: label.y + share * (after.y - before.y),
  });
  return [...route.slice(1, middle), beside(-0.2), beside(0.2), ...route.slice(middle + 1, -1)];
}

function roomFor(node: NodeSingular): NodeLabel {
  const loops = node.edgesTo(node);
  const reach = Math.max(0, ...loops.map((loop) => loop.data("reach")));
  return {
    width: Math.max(node.data("width"), 2 * reach),
    height: node.data("height") * Math.max(1, loops.length / 2),
  };
}

/** Cytoscape wants each bend as a fraction along the straight line between the ends, and a distance from it. */
function route(edge: EdgeSingular, bends: Position[]): void {
  const from = edge.source().position();
  const to = edge.target().position();
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  edge.data({
    weights: bends.map(({ x, y }) => ((x - from.x) * dx + (y - from.y) * dy) / length ** 2),
    distances: bends.map(({ x, y }) => ((y - from.y) * dx - (x - from.x) * dy) / length),
  });
  edge.addClass("routed");
}
