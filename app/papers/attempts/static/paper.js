// Autosave. "Saved" is shown only once the server has acknowledged everything that was typed.
import { ServerClock } from "./clock.js";
import { Fields } from "./fields.js";
import { Queue, request } from "./queue.js";

const PAUSE_MS = 700;
const LONGEST_WAIT_MS = 5000;
const RETRY_MS = 3000;
const HEARTBEAT_MS = 30000;

const bar = document.querySelector("[data-paper-bar]");
const form = document.querySelector("form[data-answers]");
const clock = new ServerClock(bar);
const fields = new Fields(form);
const queue = new Queue(bar.dataset);
let saves = Number(bar.dataset.saves);
let sending = null;
let sendTimer = null;
let waitingSince = null;
let heardAt = performance.now();
let trouble = null;

function showStatus() {
  const state = trouble ?? (queue.waiting.size ? "saving" : "saved");
  const status = bar.querySelector("[data-status]");
  if (status.dataset.status !== state) status.textContent = bar.dataset[state];
  status.dataset.status = state;
}

function queueAnswer(field) {
  const stamp = Math.max(clock.now(), fields.stamp(field) + 1, (queue.waiting.get(field)?.stamp ?? 0) + 1);
  queue.add({ field, text: fields.text(field), lang: document.documentElement.lang, stamp });
  waitingSince ??= performance.now();
  const isUrgent = clock.left() < LONGEST_WAIT_MS || performance.now() - waitingSince > LONGEST_WAIT_MS;
  flushIn(isUrgent ? 0 : PAUSE_MS);
  showStatus();
}

function flushIn(delay) {
  clearTimeout(sendTimer);
  sendTimer = setTimeout(flush, delay);
}

function flush() {
  sending ??= sendAll().finally(() => (sending = null));
  return sending;
}

async function sendAll() {
  waitingSince = null;
  while (queue.waiting.size) {
    const reply = await queue.send();
    if (!hear(reply)) return flushIn(RETRY_MS * (1 + Math.random()));
    reply.answers.forEach((answer) => reply.data.refused.includes(answer.field) || fields.markSaved(answer));
    // A gap in the count means that another tab or device has saved too.
    if (reply.data.saves === saves + 1 && !reply.data.refused.length) saves += 1;
    else await catchUp(true);
  }
  showStatus();
}

function hear({ status, data }) {
  heardAt = performance.now();
  if (data) {
    trouble = null;
    clock.set(data);
  } else if (status === 409) location.replace(bar.dataset.paperUrl);
  else if (status === 0) trouble = "offline";
  else trouble = [400, 401, 403, 404].includes(status) ? "signedOut" : "failed";
  showStatus();
  return Boolean(data);
}

async function catchUp(wholly = false) {
  const reply = await request(`${bar.dataset.stateUrl}?saves=${wholly ? -1 : saves}`);
  if (!hear(reply)) return;
  saves = reply.data.saves;
  reply.data.answers.forEach(adopt);
}

function adopt(answer) {
  const waiting = queue.waiting.get(answer.field);
  if (answer.stamp < fields.stamp(answer.field)) return;
  fields.markSaved(answer);
  if (!waiting || waiting.stamp < answer.stamp) fields.show(answer.field, answer.text);
}

// A button acts on what the server has, so it waits for the queue. Signing out goes ahead in any case.
async function sendBeforeSubmit(event) {
  const target = event.target;
  if (!queue.waiting.size || target.dataset.flushed) return;
  event.preventDefault();
  await flush();
  if (queue.waiting.size && !target.matches("[data-sign-out]")) return bar.querySelector("[data-status]").focus();
  target.dataset.flushed = "yes";
  setTimeout(() => {
    target.requestSubmit(event.submitter);
    delete target.dataset.flushed;
  });
}

const typedBeforeLoading = fields.unsaved();
for (const answer of queue.waiting.values()) {
  if (answer.stamp > fields.stamp(answer.field)) fields.show(answer.field, answer.text);
}
typedBeforeLoading.forEach(queueAnswer);
flush();

form?.addEventListener("input", ({ target }) => fields.twins.has(target.name) && queueAnswer(target.name));
form?.addEventListener("change", flush);
document.addEventListener("submit", sendBeforeSubmit);
document.addEventListener("visibilitychange", () => flush().then(() => document.hidden || catchUp()));
addEventListener("online", () => flush().then(() => catchUp()));
addEventListener("offline", () => hear({ status: 0 }));
addEventListener("pagehide", flush);
setInterval(() => {
  const patience = trouble || clock.left() <= 0 ? RETRY_MS : HEARTBEAT_MS;
  if (queue.waiting.size || performance.now() - heardAt < patience) return;
  heardAt = performance.now();
  catchUp();
}, 1000);
