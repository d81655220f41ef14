// Keeps a page up to date: by a job's events, or by asking again.

import { call } from "./client.js";

export const hasEnded = ({ status }) => status !== "queued" && status !== "running";

async function untilShown() {
  while (document.hidden) {
    await new Promise((shown) => addEventListener("visibilitychange", shown, { once: true }));
  }
}

/**
 * Runs `step` again and again until it returns true or the signal ends, while the tab is in sight.
 * `onTrouble` gets each error, and null once a step works. Only a passing error is tried again.
 */
export async function repeat(step, { everyMs, signal, onTrouble }) {
  for (;;) {
    await untilShown();
    if (signal.aborted) return;
    try {
      const isDone = await step();
      onTrouble(null);
      if (isDone) return;
    } catch (error) {
      if (signal.aborted) return;
      onTrouble(error);
      if (!error.isPassing) return;
    }
    await new Promise((resolve) => setTimeout(resolve, everyMs));
  }
}

/** Hands a job's events to `onEvents` in batches, as {name, data}, until the job has ended. */
export function followJob(id, onEvents, { signal, onTrouble }) {
  let lastId = "0";
  // EventSource cannot carry the key, so the stream is read by hand.
  const listen = async () => {
    const headers = { "Last-Event-ID": lastId };
    const response = await call(`v1/jobs/${id}/events`, { headers, signal });
    if (response.status === 204) return true;
    onTrouble(null);
    let ended = false;
    for await (const events of batches(response.body)) {
      lastId = events.at(-1).id;
      ended ||= events.some(({ name, data }) => name === "status" && hasEnded(data));
      onEvents(events);
    }
    return ended;
  };
  return repeat(listen, { everyMs: 1000, signal, onTrouble });
}

async function* batches(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  // A browser opens six connections to a host, so tabs out of sight must not hold any.
  addEventListener("visibilitychange", () => reader.cancel().catch(() => {}), { once: true });
  let rest = "";
  for (;;) {
    // A broken stream counts as one that has closed: it is opened again after its last event.
    const { done, value } = await reader.read().catch(() => ({ done: true }));
    if (done) return;
    const frames = (rest + value).split("\n\n");
    rest = frames.pop();
    const events = frames.map(parseFrame).filter((event) => event.name);
    if (events.length) yield events;
  }
}

function parseFrame(frame) {
  const fields = frame.split("\n").map((line) => /^(\w*): ?(.*)$/s.exec(line)?.slice(1) ?? []);
  const { id, event, data } = Object.fromEntries(fields);
  return { id, name: event, data: data && JSON.parse(data) };
}
