import { Maximize, Minus, Pin, Plus, Shuffle } from "lucide";
import { useEffect, useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { classes } from "../lib/classes";
import { shorten } from "../lib/words";
import { theme } from "../state/theme";
import { Button } from "../ui/Button";
import { Drawing, type Marks } from "./Drawing";
import type { Edge, State } from "./space";
import "./GraphView.css";

interface Props {
  /** What the graph is of, for those who cannot see it. */
  label: string;
  /** Nearest first, which is the order of the layers. */
  states: readonly State[];
  marks: Marks;
  /** Leaves out the tools for arranging the graph. */
  compact?: boolean;
  onState: (text: string) => void;
  onEdge: (edge: Edge) => void;
  onDrawing?: (drawing: Drawing) => void;
}

const arrows: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const zoomStep = 1.3;

export function GraphView(props: Props) {
  const { label, states, marks, compact } = props;
  const canvas = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const [drawing, setDrawing] = useState<Drawing>();
  const [hovered, setHovered] = useState<string>();
  const [, refresh] = useReducer<number, void>((n) => n + 1, 0);

  useEffect(() => {
    if (!canvas.current) return undefined;
    const made = new Drawing(
      canvas.current,
      states.reduce((size, { edges }) => size + 1 + edges.length, 0),
      {
        onState: (text) => latest.current.onState(text),
        onEdge: (edge) => latest.current.onEdge(edge),
        onHover: setHovered,
        onPins: () => refresh(),
      },
    );
    const observer = new ResizeObserver(() => made.resize());
    observer.observe(canvas.current);
    setDrawing(made);
    props.onDrawing?.(made);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, []);

  useLayoutEffect(() => {
    drawing?.show(states);
    refresh();
  }, [drawing, states]);
  useLayoutEffect(() => drawing?.mark(marks), [drawing, states, marks]);
  useEffect(() => drawing?.restyle(), [theme.value]);

  const change = (how: (drawing: Drawing) => void) => () => {
    if (drawing) how(drawing);
    refresh();
  };
  const zoomIn = change((it) => it.zoom(zoomStep));
  const zoomOut = change((it) => it.zoom(1 / zoomStep));
  const fit = change((it) => it.fit());
  const onKeyDown = (event: KeyboardEvent) => {
    const [x, y] = arrows[event.key] ?? [0, 0];
    const move = change((it) => (event.shiftKey ? it.nudge(marks.current, 20 * x, 20 * y) : it.pan(-60 * x, -60 * y)));
    const action = x || y ? move : { "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };

  const otherLayout = drawing?.otherLayout();
  const tip = states.find(({ text, label }) => text === hovered && text !== label);
  return (
    <div class={classes("graph", compact && "graph-compact")}>
      <div
        ref={canvas}
        class="graph-canvas"
        role="application"
        aria-label={`${label}. Arrow keys pan, plus and minus zoom.`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that pan and zoom
        tabIndex={0}
        onKeyDown={onKeyDown}
      />
      <div class="graph-tools">
        <Button look="quiet" icon={Plus} label="Zoom in" onClick={zoomIn} />
        <Button look="quiet" icon={Minus} label="Zoom out" onClick={zoomOut} />
        <Button look="quiet" icon={Maximize} label="Fit the graph" onClick={fit} />
        {!compact && (
          <Button
            look="quiet"
            icon={Pin}
            label="Pin the current state"
            aria-pressed={drawing?.isPinned(marks.current) ?? false}
            onClick={change((it) => it.togglePin(marks.current))}
          />
        )}
        {!compact && otherLayout && (
          <Button
            look="quiet"
            icon={Shuffle}
            label={`Arrange with ${otherLayout}`}
            onClick={change((it) => it.switchLayout())}
          />
        )}
      </div>
      {tip && (
        <code class="graph-tip">
          <strong>{tip.label}</strong> = {shorten(tip.text, 400)}
        </code>
      )}
    </div>
  );
}
