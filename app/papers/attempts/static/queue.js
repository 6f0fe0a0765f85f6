// Answers that the server has not yet acknowledged. They are kept in this browser under the paper's own key,
// so they outlive a reload or a sign-out, and no other student's page reads them.

const TIMEOUT_MS = 10000;
const BATCH = 40;

// page.js has blanked the page. What waits in the queue stays there for its owner's next sign-in.
export const isSignedOut = () => "signedOut" in document.documentElement.dataset;

export async function request(url, body) {
  if (isSignedOut()) return { status: 401, data: null };
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), TIMEOUT_MS);
  const headers = { Accept: "application/json" };
  const options = { headers, signal: abort.signal, cache: "no-store", redirect: "error" };
  if (body) {
    headers["Content-Type"] = "application/json";
    headers["X-CSRFToken"] = document.querySelector('meta[name="csrf-token"]').content;
    options.method = "POST";
    options.body = JSON.stringify(body);
    // A small request may outlive a closing tab; browsers refuse that for a large one.
    options.keepalive = options.body.length < 15000;
  }
  try {
    const response = await fetch(url, options);
    if (response.ok) return { status: response.status, data: await response.json() };
    if (response.status === 401) dispatchEvent(new Event("signed-out"));
    const { error, kept } = (await response.json().catch(() => null)) ?? {};
    return { status: response.status, data: null, error, kept };
  } catch {
    return { status: 0, data: null };
  } finally {
    clearTimeout(timer);
  }
}

// Storage may be switched off or full; the queue then lives as long as the page.
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export class Queue {
  constructor({ paperKey, saveUrl }) {
    this.prefix = `stepmark/${paperKey}/`;
    this.url = saveUrl;
    this.waiting = new Map();
    withStorage((storage) => Object.keys(storage))
      ?.filter((key) => key.startsWith(this.prefix))
      .map((key) => this.stored(key.slice(this.prefix.length)))
      .forEach((answer) => answer && this.waiting.set(answer.field, answer));
  }

  stored(field) {
    return withStorage((storage) => JSON.parse(storage.getItem(this.prefix + field)));
  }

  add(answer) {
    this.waiting.set(answer.field, answer);
    withStorage((storage) => storage.setItem(this.prefix + answer.field, JSON.stringify(answer)));
  }

  // Forget an answer, unless this tab or another has queued a newer one meanwhile.
  drop({ field, stamp }) {
    if (this.waiting.get(field)?.stamp === stamp) this.waiting.delete(field);
    if (this.stored(field)?.stamp === stamp) withStorage((storage) => storage.removeItem(this.prefix + field));
  }

  // After the end the server keeps answers apart. They stay here too, in case the paper is reopened.
  async sendLate() {
    for (let skip = 0; skip < this.waiting.size; skip += BATCH) {
      if (!(await this.send(skip)).kept) return false;
    }
    return true;
  }

  async send(skip = 0) {
    const answers = [...this.waiting.values()].slice(skip, skip + BATCH);
    const reply = await request(this.url, { answers: answers.map(({ words, ...answer }) => answer) });
    if (reply.data) answers.forEach((answer) => this.drop(answer));
    return { ...reply, answers };
  }
}
