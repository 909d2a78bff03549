import { setDiagnostics } from "@codemirror/lint";
import type { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { wantedCursor } from "../state/cursor";
import { outline, upToDate } from "../state/outline";
import { source } from "../state/projects";
import { verdicts } from "../state/verdicts";
import { marksOf } from "./assistance";
import { highlighting } from "./highlighting";
import { showVerdicts } from "./inlineVerdicts";
import { offsetOf } from "./positions";
import { dialect, newEditorState } from "./setup";
import "./Editor.css";

/** By project, so that the cursor and the undo history outlast a visit to another view. */
const parked = new Map<string, EditorState>();

export function Editor({ projectId }: { projectId: string }) {
  const parent = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();

  useLayoutEffect(() => {
    const state = parked.get(projectId) ?? newEditorState(source.value);
    const scrollTo = EditorView.scrollIntoView(state.selection.main, { y: "center" });
    const made = new EditorView({ state, parent: parent.current ?? undefined, scrollTo });
    setView(made);
    return () => {
      parked.set(projectId, made.state);
      made.destroy();
    };
  }, []);

  useLayoutEffect(() => view && adoptText(view, source.value), [view, source.value]);

  useEffect(() => {
    if (!view || !upToDate.value) return;
    const effects = [showVerdicts.of(verdicts.value), dialect.reconfigure(highlighting(outline.value?.format))];
    view.dispatch({ effects });
  }, [view, verdicts.value]);

  useEffect(() => {
    if (view && upToDate.value)
      view.dispatch(setDiagnostics(view.state, marksOf(view.state.doc, outline.value?.diagnostics ?? [])));
  }, [view, outline.value]);

  useEffect(() => {
    if (!view || !wantedCursor.value) return;
    const anchor = offsetOf(view.state.doc, wantedCursor.value);
    wantedCursor.value = undefined;
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    view.focus();
  }, [view, wantedCursor.value]);

  return <div ref={parent} class="editor" />;
}

/** Follows a change that was made elsewhere, such as in another tab, touching only the part that differs. */
function adoptText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  let from = 0;
  while (from < old.length && old[from] === text[from]) from++;
  view.dispatch({ changes: { from, to: old.length, insert: text.slice(from) } });
}
