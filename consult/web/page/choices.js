// The answers to a question, as buttons. One press answers, unless several are being chosen.

import { button, el, fill, words } from "./dom.js";
import { creditOf, image, showPictures } from "./pictures.js";
import { searchable, SHORT } from "./search.js";

const BRIEF_LABEL = 24;
const YES_AND_NO = {
  "yes/no": { yes: "Yes", no: "No" },
  repair: { yes: "Yes, it works now", no: "No" },
};

/** `unknown` is the button for "I don't know". */
export function choices(question, give, unknown) {
  const { items, total } = question.choices;
  const labels = new Map();
  const chosen = new Set(question.values ?? []);
  const list = el(`ul.choices.${shapeOf(question)}`);
  const summary = words("p.hint");
  const done = button("solid", () => give([...chosen]), "Continue");
  const footer = el("div.chosen", summary, done);
  const toggle = button("outline", () => chooseSeveral(!several), "It could be several");
  let several;

  function draw(choice) {
    const node = button("choice", () => press(choice.id, node), contentsOf(choice, question.kind));
    node.value = choice.id;
    labels.set(choice.id, choice.label);
    return marked(node);
  }

  function press(id, node) {
    if (!several) return give([id]);
    if (!chosen.delete(id)) chosen.add(id);
    marked(node);
    summarise();
  }

  function marked(node) {
    node.ariaPressed = several ? chosen.has(node.value) : null;
    node.ariaCurrent = !several && question.values?.includes(node.value) ? true : null;
    return node;
  }

  function summarise() {
    const names = [...chosen].map((id) => labels.get(id) ?? id);
    fill(summary, names.length ? `One of: ${names.join("; ")}` : "Choose each that it could be.");
    done.disabled = !names.length;
  }

  function chooseSeveral(isOn) {
    several = toggle.ariaPressed = isOn;
    footer.hidden = !isOn;
    list.querySelectorAll("button").forEach(marked);
    summarise();
  }

  const query = { among: "answers", question: question.id };
  const menu = searchable({
    label: "Search the answers",
    query,
    first: question.choices,
    list,
    draw,
  });
  chooseSeveral(chosen.size > 1);
  const options = el("div.options", unknown, total > 2 && toggle, enlarger(items));
  return total > SHORT ? [options, menu, footer] : [menu, footer, options];
}

function shapeOf({ kind, choices }) {
  if (choices.items.some((each) => each.pictures.length)) return "pictured";
  if (kind in YES_AND_NO) return "pair";
  const isBrief = choices.items.every((each) => !each.help && each.label.length <= BRIEF_LABEL);
  return isBrief && choices.total > SHORT ? "columns" : "listed";
}

function contentsOf({ id, label, help, pictures: [picture] }, kind) {
  const name = (label === id && YES_AND_NO[kind]?.[id]) || label;
  const text = [el("span.label", name), help && el("span.hint", help), creditOf(picture?.credit)];
  return [image(picture), words("span.words", text)];
}

function enlarger(items) {
  const pictures = items.flatMap(({ label, pictures }) => pictures.map((p) => ({ ...p, label })));
  return (
    pictures.length > 0 && button("outline", () => showPictures("Pictures", pictures), "Enlarge")
  );
}
