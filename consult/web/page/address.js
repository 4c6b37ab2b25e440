// The events of a consultation, as the part of an address after "#", which no server's log sees.
//
//   colour=red,pink & answer:size & skip:flowers & confirm
//   "red or pink"     "don't know"   an event with a subject, and one without

const SUBJECT_KEYS = new Map([
  ["reject", "class"],
  ["actually", "class"],
  ["skip", "group"],
  ["unskip", "group"],
  ["note", "text"],
]);
const ANSWERING = ["answer", "set", "given"];

const subjectKey = (kind) => SUBJECT_KEYS.get(kind) ?? "question";

/** An event as the server takes it. */
export function event(kind, subject, values = []) {
  if (subject === undefined) return { event: kind };
  const answer = ANSWERING.includes(kind) ? { answer: values } : {};
  return { event: kind, [subjectKey(kind)]: subject, ...answer };
}

export function fragmentOf(events) {
  return events.length ? `#${events.map(written).join("&")}` : "";
}

export function eventsIn(fragment) {
  return fragment.slice(1).split("&").filter(Boolean).map(read);
}

function written(event) {
  const kind = escaped(event.event);
  const subject = event[subjectKey(event.event)];
  if (subject === undefined) return kind;
  if (!event.answer?.length) return `${kind}:${escaped(subject)}`;
  const answer = `${escaped(subject)}=${event.answer.map(escaped).join(",")}`;
  return kind === "answer" ? answer : `${kind}:${answer}`;
}

function read(text) {
  const [, kind, subject, values] = text.match(/^(?:([^:=]*):)?([^=]*)(?:=(.*))?$/s);
  if (kind === undefined && values === undefined) return event(unescaped(subject));
  return event(unescaped(kind ?? "answer"), unescaped(subject), values?.split(",").map(unescaped));
}

/** Mail and chat programs take a link to end before a bracket, a quote or a last full stop. */
function escaped(text) {
  const percent = (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text).replace(/[!'()*]|\.$/g, percent);
}

/** What cannot be decoded goes to the server as it is, which says what is wrong with it. */
function unescaped(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
