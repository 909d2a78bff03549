import { freeName } from "../lib/words";

/** What the user has filled in. Each template reads the fields that it lists. */
export interface Answers {
  left: string;
  right: string;
  relation: string;
  untimed: boolean;
  first: string;
  second: string;
  formula: string;
  negated: boolean;
}

/** Makes up a name for a formula that the model does not use yet. */
type Namer = (wanted: string) => string;

export interface Property {
  definitions: string[];
  /** Without the word "assert". */
  claim: string;
}

export interface Template {
  title: string;
  fields: "equivalence" | "preorder" | "process" | "formula";
  /** The labels of the actions to ask for. */
  actions?: string[];
  write: (answers: Answers, name: Namer) => Property;
}

function compare(sign: string): Template["write"] {
  return ({ left, right, relation, untimed }) => ({
    definitions: [],
    claim: `${left} ${sign} ${right} by ${relation}${untimed ? " untimed" : ""}`,
  });
}

/** A property that is one recursive formula. */
function recursive(wanted: string, body: (x: string, a: string, b: string) => string): Template["write"] {
  return ({ left, first, second }, name) => {
    const x = name(wanted);
    return { definitions: [`${x} ${body(x, first, second)};`], claim: `${left} |= ${x}` };
  };
}

const inevitably = (x: string, a: string) => `min= <->tt and [-${a}]${x}`;

const response: Template["write"] = ({ left, first, second }, name) => {
  const [always, soon] = [name("Responds"), name("Answered")];
  const definitions = [`${always} max= [${first}]${soon} and [-]${always};`, `${soon} ${inevitably(soon, second)};`];
  return { definitions, claim: `${left} |= ${always}` };
};

export const templates: [Template, ...Template[]] = [
  { title: "Two processes behave alike", fields: "equivalence", write: compare("==") },
  { title: "An implementation does only what a specification allows", fields: "preorder", write: compare("<=") },
  {
    title: "It never gets stuck (no deadlock)",
    fields: "process",
    write: ({ left }) => ({ definitions: [], claim: `deadlock-free ${left}` }),
  },
  {
    title: "It never spins silently (no livelock)",
    fields: "process",
    write: ({ left }) => ({ definitions: [], claim: `livelock-free ${left}` }),
  },
  {
    title: "An action can happen",
    fields: "process",
    actions: ["Action"],
    write: recursive("Possible", (x, a) => `min= <${a}>tt or <->${x}`),
  },
  {
    title: "An action never happens",
    fields: "process",
    actions: ["Action"],
    write: recursive("Never", (x, a) => `max= [${a}]ff and [-]${x}`),
  },
  {
    title: "An action happens on every run",
    fields: "process",
    actions: ["Action"],
    write: recursive("Inevitable", inevitably),
  },
  {
    title: "Two actions are never possible at once",
    fields: "process",
    actions: ["One action", "The other action"],
    write: recursive("Exclusive", (x, a, b) => `max= ([${a}]ff or [${b}]ff) and [-]${x}`),
  },
  { title: "Every request gets a response", fields: "process", actions: ["Request", "Response"], write: response },
  {
    title: "A formula of my own holds",
    fields: "formula",
    write: ({ left, formula }) => ({ definitions: [], claim: `${left} |= ${formula}` }),
  },
];

/** An action as a formula writes it: in quotes, unless it is a plain name. */
function quoted(action: string): string {
  return /^'?\p{Ll}[\p{L}\d_]*(\([\w,]*\))?$/u.test(action) ? action : JSON.stringify(action);
}

export function writeProperty(template: Template, answers: Answers, takenNames: readonly string[]): Property {
  const name = (wanted: string) => freeName(wanted, takenNames, "");
  const { definitions, claim } = template.write(
    { ...answers, first: quoted(answers.first), second: quoted(answers.second) },
    name,
  );
  return { definitions, claim: answers.negated ? `not ${claim}` : claim };
}
