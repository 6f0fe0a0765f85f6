// Compares the server's clock with this device's.
"use strict";

const ALLOWED_MS = 60_000;
const line = document.getElementById("clock");
// The device's time when the page began to arrive, so that slow loading is not taken for a wrong clock.
const [loading] = performance.getEntriesByType("navigation");
const arrived = Date.now() - (performance.now() - (loading?.responseStart ?? 0));
const drift = Math.abs(arrived - Number(line.dataset.now));

line.querySelector("[data-minutes]").textContent = Math.round(drift / 60_000);
for (const part of line.querySelectorAll("[data-clock]")) {
  part.hidden = part.dataset.clock !== (drift < ALLOWED_MS ? "right" : "wrong");
}
