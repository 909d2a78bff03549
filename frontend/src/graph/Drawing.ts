import cytoscape, { type Core, type EventObject, type NodeSingular } from "cytoscape";
import { prefersStillness } from "../lib/media";
import { elementsOf } from "./elements";
import { layOutInLayers } from "./layers";
import { type Edge, edgeId, type State, stateId } from "./space";
import { layOutWithSprings } from "./springs";
import { stylesheet } from "./stylesheet";
import { toSvg } from "./svg";

export type Layout = "layers" | "springs";

/** What to highlight. An edge is marked together with the state that it leads to. */
export interface Marks {
  current: string;
  /** The way that has been come. */
  trail: readonly Edge[];
  /** The steps that can be taken, and the states in which a move can end. */
  legal: readonly Edge[];
  targets: readonly string[];
  /** The move that the user is considering. */
  preview: readonly Edge[];
}

export interface DrawingEvents {
  onState: (text: string) => void;
  onEdge: (edge: Edge) => void;
  onHover: (text: string | undefined) => void;
  onPins: () => void;
}

const padding = 24;
const smallPadding = 8;
const legibleZoom = 0.55;
const largestFit = 1.3;
/** Layers are slow to find beyond this many edges, and no help. */
const mostLayeredEdges = 160;
/** Beyond this many elements, panning and zooming move a snapshot and dragging hides the edges that stay put. */
const mostLiveElements = 600;

/** A graph on a canvas: all that the workbench asks of Cytoscape. */
export class Drawing {
  private readonly cy: Core;
  private order: string[] = [];
  private chosenLayout?: Layout;
  private current = "";
  /** Until the user pans or zooms, the whole graph is kept in sight. */
  private fitted = true;

  constructor(
    private readonly container: HTMLElement,
    size: number,
    events: DrawingEvents,
  ) {
    this.cy = cytoscape({
      container,
      style: stylesheet(container),
      minZoom: 0.04,
      maxZoom: 3,
      autounselectify: true,
      boxSelectionEnabled: false,
      textureOnViewport: size > mostLiveElements,
    });
    this.listen(events, size > mostLiveElements);
  }

  private listen(events: DrawingEvents, large: boolean): void {
    const on = (names: string, selector: string, handler: (target: EventObject["target"]) => void) =>
      this.cy.on(names, selector, ({ target }) => handler(target));
    const hover = (cursor: string, text?: string) => {
      this.container.style.cursor = cursor;
      events.onHover(text);
    };
    on("tap", "node", (node) => events.onState(node.data("text")));
    on("tap", "edge", (edge) => events.onEdge(edge.data("edge")));
    on("mouseover", "*", (element) => hover("pointer", element.data("text")));
    on("mouseout", "*", () => hover(""));
    on("mouseover", "node", (node) => node.outgoers("edge.crowded").addClass("pointed"));
    on("mouseout", "node", (node) => node.outgoers("edge.crowded").removeClass("pointed"));
    on("drag", "node", (node) => {
      pin(node);
      if (large && this.cy.edges(".resting").empty()) this.cy.edges().not(node.connectedEdges()).addClass("resting");
    });
    on("free", "node", () => {
      this.cy.edges(".resting").removeClass("resting");
      events.onPins();
    });
    this.cy.on("dragpan scrollzoom pinchzoom", () => {
      this.fitted = false;
    });
  }

  destroy(): void {
    this.cy.destroy();
  }

  restyle(): void {
    this.cy.style(stylesheet(this.container));
  }

  resize(): void {
    this.cy.resize();
    if (this.fitted) this.fit();
  }

  /** Shows these states in place of the earlier ones, and lays them out if anything came or went. */
  show(states: readonly State[]): void {
    const { cy } = this;
    const elements = elementsOf(states);
    const wanted = new Set(elements.map(({ data }) => data.id));
    const gone = cy.elements().filter((element) => !wanted.has(element.id()));
    const added = elements.filter(({ data }) => !cy.hasElementWithId(data.id ?? ""));
    const afresh = gone.length === cy.elements().length;
    this.order = states.map(({ text }) => stateId(text));
    cy.batch(() => {
      gone.remove();
      for (const { data } of elements) cy.getElementById(data.id ?? "").data(data);
      cy.add(added).nodes().forEach(placeBesideNeighbour);
      cy.edges().toggleClass("crowded", isCrowded(states.length, cy.edges().length));
    });
    if (gone.length + added.length > 0) this.arrange(afresh);
  }

  mark({ current, trail, legal, targets, preview }: Marks): void {
    const withEnds = (edges: readonly Edge[]) => edges.flatMap((edge) => [edgeId(edge), stateId(edge.to)]);
    const marked = {
      current: [stateId(current)],
      trail: withEnds(trail),
      legal: [...legal.map(edgeId), ...targets.map(stateId)],
      preview: withEnds(preview),
    };
    this.cy.batch(() => {
      for (const [name, ids] of Object.entries(marked)) {
        // Only what changes is touched, since any change of style redraws the graph.
        const wanted = new Set(ids);
        this.cy
          .elements(`.${name}`)
          .filter((element) => !wanted.has(element.id()))
          .removeClass(name);
        for (const id of wanted) this.cy.getElementById(id).addClass(name);
      }
    });
    if (current !== this.current && (this.current || trail.length > 0)) this.reveal(current);
    this.current = current;
  }

  /** The layout that the button would switch to, if the graph allows another. */
  otherLayout(): Layout | undefined {
    if (this.cy.edges().length > mostLayeredEdges) return undefined;
    return this.layout() === "layers" ? "springs" : "layers";
  }

  /** Layers, unless the graph is large, or so dense that they would be all edges. */
  private layout(): Layout {
    const edges = this.cy.edges().length;
    if (edges > mostLayeredEdges) return "springs";
    return this.chosenLayout ?? (edges > 20 + 2.5 * this.cy.nodes().length ? "springs" : "layers");
  }

  switchLayout(): void {
    this.chosenLayout = this.otherLayout();
    this.fitted = true;
    this.arrange(true);
  }

  private arrange(afresh: boolean): void {
    if (this.layout() === "layers") this.cy.batch(() => layOutInLayers(this.cy, this.order));
    else layOutWithSprings(this.cy, afresh);
    if (this.fitted) this.fit();
    else this.reveal(this.current);
  }

  isPinned(text: string): boolean {
    return this.node(text).hasClass("pinned");
  }

  togglePin(text: string): void {
    this.node(text).toggleClass("pinned");
    if (!this.isPinned(text)) this.arrange(false);
  }

  /** Moves a state as dragging it would. */
  nudge(text: string, x: number, y: number): void {
    pin(this.node(text).shift({ x, y }));
  }

  fit(): void {
    const { cy } = this;
    cy.stop(true).fit(undefined, cy.width() < 400 ? smallPadding : padding);
    if (cy.zoom() > largestFit) cy.zoom(largestFit).center();
    this.fitted = true;
  }

  pan(x: number, y: number): void {
    this.cy.panBy({ x, y });
    this.fitted = false;
  }

  /** Zooms around the current state if it is in sight, else around the middle. */
  zoom(factor: number): void {
    const { cy } = this;
    const node = this.node(this.current);
    const renderedPosition = this.inSight(node) ? node.renderedPosition() : { x: cy.width() / 2, y: cy.height() / 2 };
    cy.zoom({ level: cy.zoom() * factor, renderedPosition });
    this.fitted = false;
  }

  /** Brings a state and its successors into sight, at a size that can be read. */
  private reveal(text: string): void {
    const node = this.node(text);
    const legible = this.cy.zoom() >= legibleZoom;
    const inSight = node
      .union(node.outgoers().nodes())
      .nodes()
      .toArray()
      .every((near) => this.inSight(near));
    if (node.empty() || (legible && inSight)) return;
    this.fitted = false;
    const view = { center: { eles: node }, zoom: legible ? this.cy.zoom() : 0.85 };
    this.cy.stop(true).animate(view, { duration: prefersStillness.value ? 0 : 250, easing: "ease-out" });
  }

  private inSight(node: NodeSingular): boolean {
    if (node.empty()) return false;
    const { x1, y1, x2, y2 } = node.renderedBoundingBox();
    return x1 >= 0 && y1 >= 0 && x2 <= this.cy.width() && y2 <= this.cy.height();
  }

  private node(text: string) {
    return this.cy.getElementById(stateId(text));
  }

  svg(): string {
    return toSvg(this.cy);
  }

  png(): Promise<Blob> {
    const { w, h } = this.cy.elements().boundingBox();
    const bg = getComputedStyle(this.container).getPropertyValue("--surface").trim();
    return this.cy.png({ output: "blob-promise", full: true, bg, scale: Math.min(2, 4000 / Math.max(w, h)) });
  }
}

function pin(node: NodeSingular): void {
  node.addClass("pinned").connectedEdges().removeClass("routed");
}

/** In a crowded graph, only the edges of the current state and of one that is pointed at are labelled. */
function isCrowded(states: number, edges: number): boolean {
  return edges > Math.min(40 + 3.5 * states, 200 + 1.5 * states);
}

/** Gives a new state a place from which the springs can take over. */
function placeBesideNeighbour(node: NodeSingular, i: number): void {
  const { x, y } = node.incomers().nodes().first().position() ?? { x: 0, y: 0 };
  node.position({ x: x + 70 * Math.cos(2.4 * i), y: y + 70 * Math.sin(2.4 * i) });
}
