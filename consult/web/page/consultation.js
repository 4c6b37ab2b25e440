// The consultation on the screen: its events, and the server's reply to them. Every change becomes
// an entry in the browser's history, but only once the server has taken it.

import { event, eventsIn, fragmentOf } from "./address.js";
import { el } from "./dom.js";
import { clearMessages, showMessage } from "./messages.js";
import { Failure, latestOnly } from "./server.js";

export const shown = { events: [], reply: null };
export const changes = new EventTarget();

const postMove = latestOnly();
const postInquiry = latestOnly();

/** Shows what the address holds. To look at a consultation does not record it. */
export function load() {
  attempt(() => show(eventsIn(location.hash), { record: false }, () => {}));
}

/** Adds an event. `onRefusal` gets the server's words, if it will not take that very event. */
export function add(kind, subject, values, onRefusal) {
  const added = event(kind, subject, values);
  const events = [...shown.events, added];
  attempt(() =>
    moveTo(events).catch((failure) => {
      if (!onRefusal || failure.culprit !== added) throw failure;
      onRefusal(failure.message);
    }),
  );
}

/** Goes on as if the events that pass this test had never been. */
export function drop(test) {
  attempt(() => moveTo(shown.events.filter((each) => !test(each))));
}

export function restart() {
  attempt(() => show([], {}, () => history.pushState(null, "", addressOf([]))));
}

/** Uses the browser's Back if that leads one step back. From a shared link, it does not. */
export function back() {
  const isInStep = location.hash === fragmentOf(shown.events);
  if (history.state?.follows && isInStep) return history.back();
  const events = shown.events.slice(0, -1);
  const replace = () => history.replaceState({ id: history.state?.id }, "", addressOf(events));
  attempt(() => show(events, { record: false }, replace));
}

/** Asks the server about the consultation, and hands `use` the reply if it still holds. */
export function inquire(route, body, use) {
  const { events } = shown;
  attempt(async () => {
    const reply = await postInquiry(route, { events, ...body });
    if (events === shown.events) use(reply);
  });
}

/** The id is not in the address, so whoever goes on from a shared link makes a new recording. */
function moveTo(events) {
  const id = history.state?.id ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
  return show(events, { id }, () => {
    const follows = location.hash === fragmentOf(events.slice(0, -1));
    history.pushState({ id, follows }, "", addressOf(events));
  });
}

async function show(events, recording, remember) {
  const reply = await postMove("consultation", { events, ...recording });
  remember();
  Object.assign(shown, { events, reply });
  changes.dispatchEvent(new Event("change"));
}

function addressOf(events) {
  return location.pathname + location.search + fragmentOf(events);
}

async function attempt(work) {
  clearMessages();
  document.body.classList.add("waiting");
  try {
    await work();
  } catch (error) {
    if (error instanceof Failure) return report(error, () => attempt(work));
    // As when the server has been upgraded under an open page.
    showMessage("This page has failed. Your answers are kept.", "Reload", () => location.reload());
    throw error;
  } finally {
    document.body.classList.remove("waiting");
  }
}

function report({ message, events, culprit, isFinal }, retry) {
  if (culprit) {
    const rest = events.filter((each) => each !== culprit);
    const cause = "An answer does not fit: the questions have changed, or the link is damaged.";
    const goOn = () => attempt(() => moveTo(rest));
    showMessage([el("strong", cause), " ", message], "Go on without it", goOn);
  } else if (isFinal) {
    showMessage(message, "Close", clearMessages);
  } else {
    showMessage([el("strong", message), " Your answers are kept."], "Try again", retry);
  }
}
