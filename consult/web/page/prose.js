// The server's words, laid out: text with links, advice, and the lines of an explanation.

import { el, words } from "./dom.js";

const MARKS = new Map([
  ["met", { "+": ["✓", "Fits:"] }],
  ["failed", { x: ["✕", "Does not fit:"] }],
  ["open", { "?": ["?", "Open:"], "-": ["−", "Against:"] }],
]);
const LINES_IN_VIEW = 12;

export function link(address, text = address) {
  if (!/^https?:\/\//i.test(address)) return text;
  return el("a", { href: address, target: "_blank", rel: "noopener noreferrer" }, text);
}

/** Every second part is a web address. */
export function linked(parts) {
  return parts.map((part, index) => (index % 2 ? link(part) : part));
}

export function paragraph(selector, parts) {
  return parts.length > 0 && words(selector, linked(parts));
}

export function advice(blocks) {
  return blocks.length > 0 && el("div.advice", blocks.map(block));
}

function block({ kind, depth, marker, parts }) {
  if (kind === "command") return indented(el("pre", parts), depth);
  const text = el("span", linked(parts));
  return indented(words(`p.${kind}`, marker && el("span.marker", marker), text), depth);
}

/** `actionFor` gives the button for a line that is about a question. */
export function explanation(paragraphs, actionFor) {
  return paragraphs.map((lines) => {
    const nodes = lines.map((each) => line(each, actionFor));
    const rest = nodes.length > LINES_IN_VIEW + 3 ? nodes.splice(LINES_IN_VIEW) : [];
    return el("div.lines", nodes, rest.length && folded(`${rest.length} more lines`, rest));
  });
}

export function folded(summary, ...contents) {
  return el("details", el("summary", summary), contents);
}

function line({ parts, style, depth, mark, aside, question }, actionFor) {
  const [sign, meaning] = MARKS.get(style)?.[mark] ?? [mark];
  const named = meaning ? { role: "img", "aria-label": meaning } : {};
  const node = el(
    `div.line.${style || "plain"}.${depth ? "inner" : "outer"}`,
    mark && el(meaning ? "span.sign" : "span.lead", named, sign),
    words("p", linked(parts), aside && [" ", el("span.aside", aside)]),
    question && actionFor(question, parts.join("")),
  );
  return indented(node, depth);
}

function indented(node, depth) {
  node.style.setProperty("--depth", depth);
  return node;
}
