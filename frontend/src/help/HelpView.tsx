import { useEffect } from "preact/hooks";
import { route } from "../state/router";
import { type Topic, topics } from "./topics";
import "./HelpView.css";

export function HelpView() {
  useEffect(() => document.getElementById(`help-${route.value.id}`)?.scrollIntoView(), []);
  return (
    <div class="page help">
      <nav aria-label="Topics">
        <h1>Help</h1>
        {topics.map(({ id, title }) => (
          <a key={id} href={`#/help/${id}`}>
            {title}
          </a>
        ))}
      </nav>
      <div class="stack">
        {topics.map((topic) => (
          <Section key={topic.id} topic={topic} />
        ))}
        <p class="muted small">
          The workbench is built on free software: see <a href="licenses.txt">the licences</a>.
        </p>
      </div>
    </div>
  );
}

function Section({ topic: { id, title, lead, terms, entries } }: { topic: Topic }) {
  const show = {
    code: (term: string) => <code>{term}</code>,
    names: (term: string) => <strong>{term}</strong>,
    keys: (term: string) => term.split(" ").map((key) => (key === "…" ? " to " : <kbd key={key}>{key}</kbd>)),
  }[terms];
  return (
    <section id={`help-${id}`} class="card stack" aria-label={title}>
      <h2>{title}</h2>
      <p class="muted">{lead}</p>
      <dl>
        {entries.map(([term, meaning]) => (
          <div key={term}>
            <dt>{show(term)}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
