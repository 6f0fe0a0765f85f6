// Help with typing a quantity: how it was read, keys for units, and Enter.
import { request } from "./queue.js";

const PAUSE_MS = 350;
const form = document.querySelector("form[data-answers]");
const timers = new Map();

function changed({ target, type }) {
  // A verdict belongs to the text that was checked, and to the answers above it.
  for (let step = target.closest("[data-step]"); step; step = step.nextElementSibling) {
    step.querySelector("[data-tried]")?.remove();
  }
  if (target.closest("[data-choice]")) forgetNumbers(target.closest(".part"));
  if (!target.matches("[data-quantity]")) return;
  clearTimeout(timers.get(target));
  // On a paper, what is typed is saved, and its reading comes back with the acknowledgement.
  if (type === "input" && "autosaved" in form.dataset) return;
  timers.set(target, setTimeout(askReading, PAUSE_MS, target));
}

// A hint's numbers belong to the choices that were saved when it was asked for.
function forgetNumbers(part) {
  for (const hint of part.querySelectorAll("[data-hint-numbers]")) {
    hint.nextElementSibling.hidden = false;
    hint.remove();
  }
}

async function askReading(input) {
  const text = input.value;
  const { data } = text.trim() ? await request(form.dataset.readUrl, { field: input.name, text }) : {};
  showReading(input, text, data);
}

function showReading(input, text, data) {
  if (input.value !== text || !input.isConnected) return;
  const reading = document.getElementById(`reading-${input.name}`);
  const readAs = reading.querySelector("[data-read-as]");
  // The server makes this MathML from the formula's tree, and never from the typed text.
  if (data?.typeset) readAs.innerHTML = data.typeset;
  else readAs.textContent = data?.read_as ?? "";
  reading.querySelector("[data-warning]").textContent = data?.warning ?? "";
}

function bringKeys({ target }) {
  if (!target.matches("[data-quantity]")) return;
  const part = target.closest(".part");
  const units = part.querySelector("[data-keys]:not([data-own])");
  if (!units) return;
  const own = target.closest("[data-step]").querySelector("[data-own]");
  // Under the field, where a phone's keyboard does not cover them.
  (own ?? document.getElementById(`reading-${target.name}`)).after(units);
  for (const keys of part.querySelectorAll("[data-keys]")) {
    keys.hidden = keys === units ? own?.dataset.own === "alone" : keys !== own;
    keys.input = target;
  }
}

function pressKey({ target }) {
  const input = target.closest("[data-keys]")?.input;
  const key = target.closest("button");
  if (!input || !key || input.readOnly) return;
  const before = input.value.slice(0, input.selectionStart);
  const needsSpace = "symbol" in key.dataset ? /[\p{L}\d]$/u.test(before) : "unit" in key.dataset && /\d$/.test(before);
  input.setRangeText((needsSpace ? " " : "") + key.value, input.selectionStart, input.selectionEnd, "end");
  input.focus();
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function pressEnter(event) {
  if (event.key !== "Enter" || !event.target.matches("input[type=text]")) return;
  event.preventDefault();
  const check = event.target.closest("[data-step]")?.querySelector("[data-check-at-once]");
  const inputs = [...form.querySelectorAll("input[type=text]:not([readonly])")];
  if (check) form.requestSubmit(check);
  else inputs[inputs.indexOf(event.target) + 1]?.focus();
}

form?.addEventListener("input", changed);
form?.addEventListener("replaced", changed);
form?.addEventListener("read", ({ target, detail }) => showReading(target, detail.text, detail.reading));
form?.addEventListener("focusin", bringKeys);
form?.addEventListener("click", pressKey);
form?.addEventListener("keydown", pressEnter);
// Keep the focus, and a phone's keyboard, in the field.
form?.addEventListener("mousedown", (event) => event.target.closest("[data-keys]") && event.preventDefault());
// After a check the page comes back at the step, and typing goes on there. The jump to it would undo an earlier focus.
addEventListener("pageshow", () => {
  if (document.activeElement === document.body) document.querySelector(".step:target input[type=text]")?.focus();
});
// The student may have begun before this script arrived.
bringKeys({ target: document.activeElement });
form?.querySelectorAll("[data-quantity]").forEach((input) => input.value !== input.defaultValue && askReading(input));
