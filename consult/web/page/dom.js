// Building elements. A string only ever becomes a text node, so an author's text stays text.

/** As in el("p.hint.small", {id: "one"}, "Text", child). The attributes may be left out. */
export function el(selector, ...contents) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  if (classes.length) node.className = classes.join(" ");
  const attributes = contents[0]?.constructor === Object ? contents.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.replace(/^on/, ""), value);
    else if (value !== undefined && value !== null) node.setAttribute(name, value);
  }
  return fill(node, contents);
}

/** Replaces the node's children. Lists are flattened, and whatever is falsy is left out. */
export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

/** An element for the author's words, which may run from right to left. */
export function words(selector, ...children) {
  return el(selector, { dir: "auto" }, children);
}

export function button(classes, action, ...children) {
  // The second half of a double click would land on the next question, and answer it unread.
  const onclick = (event) => event.detail < 2 && action();
  return el(`button.${classes}`, { type: "button", onclick }, children);
}

/** For a screen reader alone. */
export function spoken(text) {
  return el("span.spoken", text);
}

export function counted(count, noun, plural = `${noun}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

let lastId = 0;

/** The node's id, which it is given if it has none. */
export function idOf(node) {
  return (node.id ||= `part-${++lastId}`);
}
