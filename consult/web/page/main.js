// Draws the page anew at each change. The server has worked out all that is shown.

import { back, changes, load, restart, shown } from "./consultation.js";
import { el, fill } from "./dom.js";
import { paragraph } from "./prose.js";
import { questionCard } from "./question.js";
import { closeSheets } from "./sheet.js";
import { answersCard, candidatesCard, glance } from "./side.js";
import { verdictCards } from "./verdict.js";

const RECORDED =
  "Finished consultations are saved here: the answers and the time, and nothing about you.";

const part = (id) => document.getElementById(id);
const title = document.title;

function draw() {
  const { events, reply } = shown;
  const { page } = reply;
  const isFirst = !part("now").querySelector("h2");
  const description = paragraph("p.description", page.description);
  closeSheets();
  part("back").disabled = part("restart").disabled = !events.length;
  fill(
    part("now"),
    !events.length && description,
    page.question ? [glance(reply), questionCard(page)] : verdictCards(page),
  );
  fill(part("side"), page.question && candidatesCard(reply), answersCard(page));
  fill(part("footer"), events.length && description, page.records && el("p", RECORDED));

  const heading = part("now").querySelector("h2");
  document.title = events.length ? `${heading.textContent} – ${title}` : title;
  scrollTo(0, 0);
  if (!isFirst) heading.focus({ preventScroll: true });
}

/** On paper, nothing can be unfolded. */
function unfoldForPrinting() {
  const closed = document.querySelectorAll("details:not([open])");
  const setOpen = (isOpen) => closed.forEach((each) => (each.open = isOpen));
  setOpen(true);
  addEventListener("afterprint", () => setOpen(false), { once: true });
}

history.scrollRestoration = "manual";
changes.addEventListener("change", draw);
part("back").addEventListener("click", back);
part("restart").addEventListener("click", restart);
addEventListener("popstate", load);
addEventListener("beforeprint", unfoldForPrinting);
part("restart").disabled = !location.hash; // The way out of a link that cannot be shown.
load();
