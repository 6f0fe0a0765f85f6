// Small comforts on every page. Each page also works without them.
"use strict";

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const field = document.getElementById(button.dataset.copy);
  button.hidden = false;
  button.addEventListener("click", () => {
    field.select();
    document.execCommand("copy"); // The clipboard API is missing on a classroom's plain http.
  });
}

for (const box of document.querySelectorAll("[data-job]")) {
  const bar = box.querySelector("progress");
  const poll = async () => {
    try {
      const response = await fetch(box.dataset.job, { headers: { Accept: "application/json" } });
      if (response.status >= 400 && response.status < 500) return;
      const job = await response.json();
      if (job.state === "done" || job.state === "failed") return location.reload();
      if (job.total) Object.assign(bar, { max: job.total, value: job.done });
    } catch {
      // The server is away for a moment; the next poll will tell.
    }
    setTimeout(poll, 1000);
  };
  setTimeout(poll, 500);
}

// Leaving a page, or sending another of its forms, would silently drop what was typed into this one.
const unsaved = new Set();
for (const form of document.querySelectorAll("form[data-guard]")) {
  form.addEventListener("input", () => unsaved.add(form));
  form.addEventListener("submit", () => unsaved.delete(form));
}
addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

// On a phone, the open tab may lie beyond the edge of its strip.
for (const tab of document.querySelectorAll(".tabs [aria-current]")) {
  tab.parentElement.scrollLeft = tab.offsetLeft - tab.parentElement.offsetLeft - 48;
}

// A formula that is wider than the page scrolls, so the keyboard must be able to reach it.
const formulas = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth + 1) target.tabIndex = 0;
  }
});
for (const formula of document.querySelectorAll('.formula, math[display="block"], math[displaystyle="true"]')) {
  formulas.observe(formula);
}

// A page belongs to one session. When that ends, in whichever tab, the next person must not read it or type into it.
{
  const notice = document.querySelector("template[data-session]");
  const root = document.documentElement;
  const blank = () => {
    if ("signedOut" in root.dataset) return;
    root.dataset.signedOut = "";
    unsaved.clear();
    document.title = "Stepmark";
    document.body.replaceChildren(notice.content);
  };
  const check = (event) => {
    if (!notice || document.cookie.split("; ").includes(notice.dataset.session)) return;
    event?.stopImmediatePropagation();
    if (event?.type === "submit") event.preventDefault();
    blank();
  };
  // Signing in or out ends on a new page, which tells the others to look. A frozen tab looks when it is next used.
  const tabs = window.BroadcastChannel && new BroadcastChannel("stepmark");
  tabs?.addEventListener("message", check);
  tabs?.postMessage("loaded");
  for (const type of ["visibilitychange", "focus", "pageshow", "input", "submit", "check-session"]) {
    addEventListener(type, check, true);
  }
  addEventListener("signed-out", blank);
}
