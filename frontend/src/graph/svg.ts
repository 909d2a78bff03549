import type { Core, EdgeSingular, NodeSingular, Position } from "cytoscape";
import { fontSize, textWidth } from "./elements";

const ink = "#1d2027";
const margin = 16;

/** The graph as it is laid out, in black on white for print. It is built as a DOM, so that labels stay text. */
export function toSvg(cy: Core): string {
  const { x1, y1, w, h } = cy.elements().boundingBox();
  const [width, height] = [w + 2 * margin, h + 2 * margin];
  const arrow = {
    id: "arrow",
    viewBox: "0 0 10 10",
    refX: 10,
    refY: 5,
    markerWidth: 8,
    markerHeight: 8,
    orient: "auto",
  };
  const picture = element(
    "svg",
    {
      viewBox: [x1 - margin, y1 - margin, width, height].map(round).join(" "),
      width,
      height,
      "font-family": "'JetBrains Mono', monospace",
      "font-size": fontSize,
      "text-anchor": "middle",
    },
    element("marker", arrow, element("path", { d: "M0 0L10 5L0 10z", fill: ink })),
    ...cy.edges().map(line),
    ...cy
      .edges()
      .toArray()
      .flatMap((edge) => caption(edge)),
    ...cy.nodes().toArray().flatMap(box),
  );
  return new XMLSerializer().serializeToString(picture);
}

function round(n: number): number {
  return Math.round(n * 10) / 10;
}

function element(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): Element {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, String(typeof value === "number" ? round(value) : value));
  }
  made.append(...children);
  return made;
}

/** Cytoscape's curves are quadratic, and pass through the midpoints between control points. */
function line(edge: EdgeSingular): Element {
  const at = ({ x, y }: Position) => `${round(x)} ${round(y)}`;
  const controls = edge.controlPoints() ?? [];
  const curves = controls.map((control, i) => {
    const next = controls[i + 1];
    return `Q${at(control)} ${at(next ? { x: (control.x + next.x) / 2, y: (control.y + next.y) / 2 } : edge.targetEndpoint())}`;
  });
  return element("path", {
    d: `M${at(edge.sourceEndpoint())}${curves.join("") || `L${at(edge.targetEndpoint())}`}`,
    fill: "none",
    stroke: ink,
    "stroke-dasharray": edge.data("kind") === "silent" ? "5 4" : "none",
    "marker-end": "url(#arrow)",
  });
}

function rectangle({ x, y }: Position, width: number, height: number, look: Record<string, string> = {}): Element {
  return element("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2, fill: "#fff", ...look });
}

function text(label: string, { x, y }: Position): Element {
  // XML has no way to write these characters.
  return element("text", { x, y: y + fontSize * 0.35, fill: ink }, label.replace(/\p{Cc}/gu, "\uFFFD"));
}

function caption(edge: EdgeSingular): Element[] {
  const { label, labelShift = 0 } = edge.data();
  const at = { x: edge.midpoint().x + labelShift, y: edge.midpoint().y };
  return [rectangle(at, textWidth(label) + 4, fontSize + 2), text(label, at)];
}

function box(node: NodeSingular): Element[] {
  const { width, height, kind, label } = node.data();
  const at = node.position();
  const look = { stroke: ink, "stroke-dasharray": kind === "frontier" ? "4 3" : "none" };
  const inner = kind === "deadlock" ? [rectangle(at, width - 6, height - 6, look)] : [];
  return [rectangle(at, width, height, look), ...inner, text(label, at)];
}
