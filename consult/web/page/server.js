// Requests. Each brings all the events, since the server keeps nothing.

const ROUTES = `api/${document.body.dataset.name}/`;
const PATIENCE_MS = 30_000;

/** A request that failed. If one of its `events` is to blame, that is the `culprit`. */
export class Failure extends Error {
  constructor(message, { events = [], culprit, isFinal = false } = {}) {
    super(message);
    Object.assign(this, { events, culprit, isFinal });
  }
}

export async function post(route, body) {
  const response = await fetch(ROUTES + route, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => null);
  if (!response) throw new Failure("The server cannot be reached.");
  const reply = await response.json().catch(() => null);
  if (response.ok && reply) return reply;
  if (typeof reply?.detail !== "string") {
    throw new Failure(`The server did not answer properly (status ${response.status}).`);
  }
  throw new Failure(
    reply.detail.replace(/^\w/, (letter) => letter.toUpperCase()),
    {
      events: body.events,
      culprit: body.events[reply.event],
      isFinal: [413, 422].includes(response.status),
    },
  );
}

/** A `post` of which only the latest call ever returns, so that a slow reply undoes nothing. */
export function latestOnly() {
  let latest;
  return async (route, body) => {
    const mine = (latest = post(route, body));
    await mine.catch(() => {});
    return mine === latest ? mine : new Promise(() => {});
  };
}
