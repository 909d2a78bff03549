import type { StylesheetJson } from "cytoscape";
import { fontSize } from "./elements";

/** The look of a graph in the colours that hold at an element. No distinction is by colour alone. */
export function stylesheet(element: Element): StylesheetJson {
  const computed = getComputedStyle(element);
  const token = (name: string) => computed.getPropertyValue(`--${name}`).trim();
  const text = { label: "data(label)", "font-family": token("mono"), "font-size": fontSize, "min-zoomed-font-size": 5 };
  const stroke = (colour: string, width: number) => ({
    "line-color": colour,
    "target-arrow-color": colour,
    color: colour,
    width,
  });

  const rules: Record<string, object> = {
    core: { "active-bg-opacity": 0 },
    node: {
      ...text,
      shape: "round-rectangle",
      "corner-radius": 15,
      width: "data(width)",
      height: "data(height)",
      "background-color": token("surface"),
      "border-color": token("edge"),
      "border-width": 1.25,
      color: token("text"),
      "text-valign": "center",
      "overlay-opacity": 0,
    },
    edge: {
      ...text,
      ...stroke(token("edge"), 1.25),
      color: token("text"),
      "curve-style": "bezier",
      "control-point-step-size": 44,
      "target-arrow-shape": "triangle",
      "arrow-scale": 0.9,
      "text-background-color": token("surface"),
      "text-background-opacity": 1,
      "text-background-padding": 2,
      "text-background-shape": "round-rectangle",
      "text-events": "yes",
      "overlay-opacity": 0,
    },
    "edge.routed": {
      "curve-style": "unbundled-bezier",
      "edge-distances": "node-position",
      "control-point-weights": "data(weights)",
      "control-point-distances": "data(distances)",
    },
    "edge[direction]": {
      "loop-direction": "data(direction)",
      "text-margin-x": "data(labelShift)",
      "loop-sweep": "-32deg",
      "control-point-step-size": "data(stepSize)",
    },
    'edge[kind = "silent"]': { "line-style": "dashed", "line-dash-pattern": [5, 4], color: token("muted") },
    'node[kind = "frontier"]': { "border-style": "dashed", color: token("muted") },
    'node[kind = "deadlock"]': {
      "background-color": token("bad-soft"),
      "border-color": token("bad"),
      "border-style": "double",
      "border-width": 5,
    },
    "edge.crowded": { ...stroke(token("line-strong"), 1), label: "" },
    "edge.pointed": { ...stroke(token("text"), 1.5), "z-index": 1 },
    "edge.pointed, edge.legal, edge.trail": { label: "data(label)" },
    "edge.resting": { display: "none" },
    "node.pinned": { "corner-radius": 2 },
    "node.trail": { "background-color": token("accent-soft") },
    "edge.trail": { ...stroke(token("accent"), 3), "z-index": 1 },
    "node.legal": {
      "z-index": 1,
      "outline-color": token("move"),
      "outline-width": 2.5,
      "outline-offset": 0,
      color: token("text"),
    },
    "edge.legal": { ...stroke(token("move"), 2.25), "font-weight": 700, "z-index": 2 },
    "node.current": {
      "z-index": 2,
      "background-color": token("accent"),
      color: token("on-accent"),
      "font-weight": 700,
    },
    "node.preview": { "outline-color": token("move"), "outline-width": 6, "outline-opacity": 0.7 },
    "edge.preview": { ...stroke(token("move"), 4.5), "z-index": 3 },
  };
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}
