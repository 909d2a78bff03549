import { closeBrackets, closeBracketsKeymap, insertBracket } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { changeProject, source } from "../state/projects";
import { assistance } from "./assistance";
import { highlighting } from "./highlighting";
import { inlineVerdicts } from "./inlineVerdicts";

export const dialect = new Compartment();

const sample = `* Write a model here, or drop a file. For example:
Machine = coin.('tea.Machine + 'coffee.Machine);
assert deadlock-free Machine;`;

const keepInProject = EditorView.updateListener.of(({ docChanged, state }) => {
  if (!docChanged) return;
  const text = state.doc.toString();
  if (text !== source.peek()) changeProject({ source: text });
});

/** Left to itself, Chrome keeps the colour of replaced text with a style attribute, which the security policy forbids. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { state } = view;
    if (inputType !== "insertText" || !data || state.selection.main.empty) return false;
    view.dispatch(
      insertBracket(state, data) ??
        state.update(state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true }),
    );
    return true;
  },
});

/** Tab is left unbound, so that it moves on as everywhere else. */
export function newEditorState(doc: string): EditorState {
  return EditorState.create({
    doc,
    extensions: [
      EditorView.cspNonce.of(document.querySelector<HTMLMetaElement>("meta[name=csp-nonce]")?.content ?? ""),
      EditorView.contentAttributes.of({ "aria-label": "Model", tabindex: "0" }),
      EditorView.lineWrapping,
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      highlightSelectionMatches({ minSelectionLength: 2 }),
      history(),
      bracketMatching(),
      closeBrackets(),
      placeholder(sample),
      dialect.of(highlighting(undefined)),
      assistance,
      inlineVerdicts,
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
      typeOverSelection,
      keepInProject,
    ],
  });
}
