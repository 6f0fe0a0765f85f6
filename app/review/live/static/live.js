// Swaps in a fresh board while the page is in view.
"use strict";

const board = document.getElementById("live-board");
const keepLive = document.getElementById("keep-live");
const PAUSE_MS = 10_000;

async function update() {
  const response = await fetch(board.dataset.source, { redirect: "error", signal: AbortSignal.timeout(PAUSE_MS) });
  if (!response.ok) throw new Error(response.statusText);
  const html = await response.text();
  // The keyboard's place and the sideways scroll outlive the swap.
  const stops = () => [...board.querySelectorAll("a, [tabindex]")];
  const focused = stops().indexOf(document.activeElement);
  const left = board.querySelector(".table-scroll")?.scrollLeft;
  board.innerHTML = html;
  stops()[focused]?.focus({ preventScroll: true });
  board.querySelector(".table-scroll")?.scrollTo({ left });
}

async function poll() {
  if (keepLive.checked && !document.hidden) {
    document.getElementById("live-stale").hidden = await update().then(() => true, () => false);
  }
  setTimeout(poll, PAUSE_MS);
}

keepLive.parentElement.hidden = false;
setTimeout(poll, PAUSE_MS);
