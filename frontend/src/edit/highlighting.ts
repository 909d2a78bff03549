import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { InputFormat } from "../api/schema";

// This only colours words. What a text means, and whether it is right, is for the server to say.

interface Context {
  /** Open brackets of arguments. In there, as in any expression, "*" multiplies and starts no comment. */
  brackets: number;
  inExpression: boolean;
  /** Open comments of pseuCo. */
  comments: number;
}

const keywords = new Set(
  "agent proc set const range rec new sum par if then else when assert not by untimed and or deadlock-free livelock-free".split(
    " ",
  ),
);
const constants = new Set("tau τ tt ff nil true false".split(" "));
const name = /^[\p{L}_][\p{L}\p{M}\d_?!'#^-]*/u;
const nameInExpression = /^[\p{L}_][\p{L}\p{M}\d_]*/u;

function word(stream: StringStream, context: Context): string | null {
  const text = stream.current();
  if (constants.has(text)) return "atom";
  if (/^(max|min)$/.test(text) && stream.match(/^\s*=/)) return "keyword";
  // Every keyword is an action too, as in set.P.
  if (keywords.has(text) && stream.peek() !== ".") {
    if (/^(if|const|range)$/.test(text)) context.inExpression = true;
    if (text === "then") context.inExpression = false;
    return "keyword";
  }
  return /^\p{Lu}/u.test(text) ? "typeName" : null;
}

function bracket(stream: StringStream, context: Context): null {
  const before = stream.string.charAt(stream.pos - 1);
  const character = stream.next();
  if (character === "(" && (context.brackets > 0 || /[\p{L}\d]/u.test(before))) context.brackets++;
  if (character === ")" && context.brackets > 0) context.brackets--;
  if (character === ";") Object.assign(context, { brackets: 0, inExpression: false });
  return null;
}

function token(stream: StringStream, context: Context): string | null {
  const calculating = context.brackets > 0 || context.inExpression;
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/) || (!calculating && stream.match(/^\*.*/))) return "comment";
  if (stream.match(/^"([^"\\]|\\.)*"/)) return "string";
  if (stream.match(/^['‘’](?=[\p{L}\d])/u)) return stream.match(name) ? "string" : null;
  if (stream.match(/^\d+/)) return stream.match(name) ? null : "number";
  if (stream.match(calculating ? nameInExpression : name)) return word(stream, context);
  return bracket(stream, context);
}

function pseucoToken(stream: StringStream, context: Context): string | null {
  if (stream.match("(*")) context.comments++;
  else if (context.comments > 0 && stream.match("*)")) context.comments--;
  else if (context.comments > 0) stream.next();
  else if (stream.eat("*")) return null;
  else if (!stream.match(/^#.*/)) return token(stream, context);
  return "comment";
}

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--code-comment)" },
  { tag: tags.keyword, color: "var(--code-keyword)" },
  { tag: tags.typeName, color: "var(--code-process)", fontWeight: "500" },
  { tag: tags.string, color: "var(--code-output)" },
  { tag: [tags.number, tags.atom], color: "var(--code-number)" },
]);

function language(read: typeof token, comment: string): Extension {
  const definition = StreamLanguage.define<Context>({
    startState: () => ({ brackets: 0, inExpression: false, comments: 0 }),
    token: read,
    languageData: { commentTokens: { line: comment }, closeBrackets: { brackets: ["(", "[", "{"] } },
  });
  return [definition, syntaxHighlighting(colours)];
}

const ccs = language(token, "*");
const pseuco = language(pseucoToken, "#");

export function highlighting(format: InputFormat | undefined): Extension {
  return format === "pseuco" ? pseuco : ccs;
}
