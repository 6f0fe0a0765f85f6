// The server's clock as this page knows it, and the countdown that follows it.

const LAST_MINUTES_MS = 5 * 60000;

export class ServerClock {
  constructor(bar) {
    this.timer = bar.querySelector("[data-timer]");
    this.warning = bar.querySelector("[data-time-warning]");
    // The page's time dates from its arrival, which on a slow phone is seconds before this script runs.
    const arrived = performance.getEntriesByType("navigation")[0]?.responseStart || performance.now();
    this.set({ now: Number(bar.dataset.now), ends: Number(bar.dataset.ends) || null }, arrived);
    setInterval(() => this.show(), 500);
  }

  set({ now, ends }, steady = performance.now()) {
    this.synced = { now, steady };
    this.ends = ends;
    this.show();
  }

  // Counted on the steady clock, so that changing the device's time changes nothing.
  // That clock may pause while the device sleeps; the page asks the server again on waking.
  now() {
    return Math.round(this.synced.now + performance.now() - this.synced.steady);
  }

  left() {
    return this.ends ? this.ends - this.now() : Infinity;
  }

  show() {
    const left = this.left();
    // A close that is days away is shown as a date, which the server has written.
    this.timer.hidden = left > 24 * 3600000;
    if (this.timer.hidden) return;
    const seconds = Math.max(0, Math.ceil(left / 1000));
    const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
    const two = (number) => String(number).padStart(2, "0");
    this.timer.textContent = `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(seconds % 60)}`;
    this.timer.classList.toggle("ending", left < LAST_MINUTES_MS);
    const warning = left > 0 && left < LAST_MINUTES_MS ? this.warning.dataset.timeWarning : "";
    if (this.warning.textContent !== warning) this.warning.textContent = warning;
  }
}
