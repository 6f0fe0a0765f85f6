// Autosave. "Saved" is shown only once the server has acknowledged everything that was typed.
import { ServerClock } from "./clock.js";
import { Fields } from "./fields.js";
import { Queue, isSignedOut, request } from "./queue.js";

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
let refusal = "";
let isPressing = false;
let shownEnd = clock.ends;

function showStatus() {
  const state = currentState();
  const status = bar.querySelector("[data-status]");
  const words = state === "refused" ? `${bar.dataset.refused} ${refusal}` : bar.dataset[state];
  if (status.textContent !== words) status.textContent = words;
  status.dataset.status = state;
  if (!trouble) bar.querySelector("[data-not-done]").hidden = true;
}

function currentState() {
  const isWaiting = queue.waiting.size > 0;
  if (clock.left() > 0 || trouble === "gone") return trouble ?? (isWaiting ? "saving" : "saved");
  return isWaiting ? "endedUnsent" : "ended";
}

function queueAnswer(field) {
  const stamp = Math.max(clock.now(), fields.stamp(field) + 1, (queue.waiting.get(field)?.stamp ?? 0) + 1);
  const answer = { field, text: fields.text(field), lang: document.documentElement.lang, stamp };
  queue.add({ ...answer, read: fields.isQuantity(field), words: fields.inWords(field) });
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
  while (queue.waiting.size && !isSignedOut()) {
    const reply = await queue.send();
    reply.answers.forEach((answer) => answer.read && fields.tellReading(answer, reply.data?.readings?.[answer.field]));
    if (!hear(reply)) return flushIn(RETRY_MS * (1 + Math.random()));
    reply.answers.forEach((answer) => reply.data.refused.includes(answer.field) || fields.markSaved(answer));
    // A gap in the count means that another tab or device has saved too.
    if (reply.data.saves === saves + 1 && !reply.data.refused.length) saves += 1;
    else await catchUp(true);
    if (clock.ends !== shownEnd) await catchUp();
  }
  showStatus();
}

function hear({ status, data, error }) {
  heardAt = performance.now();
  if (data) {
    trouble = null;
    clock.set(data);
  } else if (status === 409) location.replace(bar.dataset.paperUrl);
  else if (status === 0) trouble = "offline";
  else if (status === 404) trouble = "gone";
  else trouble = status < 500 && error ? "refused" : "failed";
  refusal = error;
  showStatus();
  return Boolean(data);
}

async function catchUp(wholly = false) {
  const reply = await request(`${bar.dataset.stateUrl}?saves=${wholly ? -1 : saves}&ends=${shownEnd ?? ""}`);
  if (!hear(reply)) return false;
  if ("until" in reply.data) bar.querySelector(".until").textContent = reply.data.until;
  shownEnd = reply.data.ends;
  saves = reply.data.saves;
  reply.data.answers.forEach(adopt);
  return true;
}

function adopt(answer) {
  const waiting = queue.waiting.get(answer.field);
  if (answer.stamp < fields.stamp(answer.field)) return;
  fields.markSaved(answer);
  if (!waiting || waiting.stamp < answer.stamp) fields.show(answer.field, answer.text);
}

// A button acts on what the server has, so it waits for the queue. With no server it would lead to the browser's
// error page, so it stays here and says why. Signing out goes ahead in any case.
async function sendBeforeSubmit(event) {
  const { target, submitter } = event;
  if (event.defaultPrevented || target.dataset.flushed) return;
  event.preventDefault();
  if (isPressing) return;
  isPressing = true;
  const hadAnswers = queue.waiting.size > 0;
  await flush();
  const mayGo = target.matches("[data-sign-out]") || (hadAnswers ? !queue.waiting.size : await catchUp());
  isPressing = false;
  if (!mayGo) {
    bar.querySelector("[data-not-done]").hidden = !["offline", "failed"].includes(trouble);
    return bar.querySelector("[data-status]").focus();
  }
  // The form would bring the server nothing new, and only be sent on to that page.
  if (submitter?.dataset.leadsTo && !fields.unsaved().length) return location.assign(submitter.dataset.leadsTo);
  setTimeout(() => {
    target.dataset.flushed = "yes";
    target.requestSubmit(submitter);
    delete target.dataset.flushed;
  });
}

const typedBeforeLoading = fields.unsaved();
for (const answer of queue.waiting.values()) {
  if (answer.stamp > fields.stamp(answer.field)) fields.show(answer.field, answer.text);
}
dispatchEvent(new Event("check-session"));
if (!isSignedOut()) typedBeforeLoading.forEach(queueAnswer);
flush();

form?.addEventListener("input", ({ target }) => fields.twins.has(target.name) && queueAnswer(target.name));
form?.addEventListener("change", flush);
document.addEventListener("submit", sendBeforeSubmit);
document.addEventListener("visibilitychange", () => flush().then(() => document.hidden || catchUp()));
addEventListener("online", () => flush().then(() => catchUp()));
addEventListener("offline", () => hear({ status: 0 }));
addEventListener("pagehide", flush);
setInterval(() => {
  showStatus();
  const patience = trouble || clock.left() <= 0 ? RETRY_MS : HEARTBEAT_MS;
  if (queue.waiting.size || performance.now() - heardAt < patience) return;
  heardAt = performance.now();
  catchUp();
}, 1000);
