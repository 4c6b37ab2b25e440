// A list that may be long. The server searches it, and sends it a part at a time.

import { shown } from "./consultation.js";
import { button, counted, el, fill } from "./dom.js";
import { Failure, latestOnly } from "./server.js";

export const SHORT = 12;
const PAUSE_MS = 120;

/**
 * `first` is the start of the list, as {items, total}, and `query` asks the server for more of it.
 * `draw` makes each item's element, for `list` to hold. A short list has no search field, unless
 * `hidesSome`: a search then finds more than is listed.
 */
export function searchable({ label, query, first, list, draw, hidesSome = false }) {
  const items = (found) => found.items.map((each) => el("li", draw(each)));
  fill(list, items(first));
  if (first.total <= SHORT && !hidesSome) return list;

  const post = latestOnly();
  const field = el("input", { type: "search", maxlength: 200, autocomplete: "off", dir: "auto" });
  const status = el("p.hint", { role: "status" });
  const more = button("outline", () => find(list.children.length), "Show more");
  const count = (total) => {
    more.hidden = list.children.length >= total;
    fill(status, total ? counted(total, "entry", "entries") : "Nothing found.");
  };

  async function find(start) {
    try {
      const found = await post("search", {
        ...query,
        events: shown.events,
        text: field.value,
        start,
      });
      fill(list, [...list.children].slice(0, start), items(found));
      if (start) list.children[start]?.querySelector("button").focus();
      count(found.total);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      fill(
        status,
        `${error.message} `,
        button("link", () => find(start), "Search again"),
      );
    }
  }

  let timer;
  field.addEventListener("input", () => {
    more.hidden = true;
    clearTimeout(timer);
    timer = setTimeout(find, PAUSE_MS, 0);
  });
  count(first.total);
  return [el("div.search", el("label", el("span", label), field), status), list, more];
}
