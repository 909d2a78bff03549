import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { render } from "preact";
import type { Verdict, VerdictStatus } from "../state/verdicts";
import { StatusBadge } from "../verdicts/StatusBadge";

class Badge extends WidgetType {
  constructor(
    readonly status: VerdictStatus,
    readonly summary: string,
  ) {
    super();
  }

  override eq(other: Badge): boolean {
    return other.status === this.status && other.summary === this.summary;
  }

  toDOM(): HTMLElement {
    const dom = Object.assign(document.createElement("span"), { className: "editor-verdict", title: this.summary });
    render(<StatusBadge status={this.status} />, dom);
    return dom;
  }

  override destroy(dom: HTMLElement): void {
    render(null, dom);
  }
}

export const showVerdicts = StateEffect.define<readonly Verdict[]>();

function badges(doc: Text, verdicts: readonly Verdict[]): DecorationSet {
  const ranges = verdicts
    .filter(({ assertion: { line } }) => line >= 1 && line <= doc.lines)
    .map(({ assertion, status, result }) => {
      const widget = new Badge(status, (status !== "pending" && result?.summary) || "");
      return Decoration.widget({ widget, side: 1 }).range(doc.line(assertion.line).to);
    });
  return Decoration.set(ranges, true);
}

/** Each assertion's verdict at the end of its line. An edit takes them all away, since it may change any. */
export const inlineVerdicts = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, transaction) {
    for (const effect of transaction.effects)
      if (effect.is(showVerdicts)) return badges(transaction.newDoc, effect.value);
    return transaction.docChanged ? Decoration.none : shown;
  },
  provide: (field) => EditorView.decorations.from(field),
});
