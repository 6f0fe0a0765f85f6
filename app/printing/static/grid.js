// The grid of paper answers: moving by keyboard, read-as notes, and a draft that outlives the page.
"use strict";

(() => {
  const finder = document.getElementById("finder");
  if (finder.autofocus) finder.select();
  const form = document.querySelector("[data-grid]");
  if (!form) return;
  const cells = [...form.querySelectorAll("[data-saved]")];
  const save = form.querySelector("[data-save]");
  const draftKey = `stepmark-grid-${form.dataset.grid}`;
  const words = (text) => text.trim().split(/\s+/).join(" ");
  const isChanged = (cell) => words(cell.value) !== words(cell.dataset.saved);

  function go(target) {
    target?.focus();
    target?.select?.();
  }

  function nearest(cell, direction) {
    const place = (one) => one.closest(".cell").getBoundingClientRect();
    const from = place(cell);
    const rise = (one) => (place(one).top - from.top) * direction;
    const distance = (one) => rise(one) * 1000 + Math.abs(place(one).left - from.left);
    return cells.filter((one) => rise(one) > 1).sort((a, b) => distance(a) - distance(b))[0];
  }

  function targetOf(event, cell) {
    const [before, after] = [-1, 1].map((by) => cells[cells.indexOf(cell) + by]);
    if (event.key === "Enter") return event.shiftKey ? (before ?? cell) : (after ?? save);
    if (event.shiftKey || event.ctrlKey || event.altKey || event.metaKey) return null;
    const isCaret = cell.selectionStart === cell.selectionEnd;
    return {
      Escape: () => finder,
      ArrowUp: () => nearest(cell, -1),
      ArrowDown: () => nearest(cell, 1),
      ArrowLeft: () => isCaret && cell.selectionStart === 0 && before,
      ArrowRight: () => isCaret && cell.selectionEnd === cell.value.length && after,
    }[event.key]?.();
  }

  async function read(cell) {
    const text = cell.value;
    const body = new URLSearchParams({ csrf_token: form.elements.csrf_token.value, cell: cell.name, text });
    try {
      const response = await fetch(form.dataset.reading, { method: "POST", body, headers: { Accept: "application/json" } });
      const reading = await response.json();
      if (!response.ok || cell.value !== text) return;
      for (const note of cell.closest(".cell").querySelectorAll("[data-says]")) note.textContent = reading[note.dataset.says];
      cell.ariaInvalid = reading.error ? "true" : null;
    } catch {
      // Saving reads every box again.
    }
  }

  // Each text is kept with the saved one that it replaces, so that a draft lapses once that has changed.
  function keepDraft() {
    const draft = cells.filter(isChanged).map((cell) => [cell.name, cell.dataset.saved, cell.value]);
    try {
      if (draft.length) localStorage.setItem(draftKey, JSON.stringify(draft));
      else localStorage.removeItem(draftKey);
    } catch {
      // Storage is switched off or full.
    }
  }

  function restoreDraft() {
    for (const [name, saved, text] of JSON.parse(localStorage.getItem(draftKey)) ?? []) {
      const cell = cells.find((one) => one.name === name);
      if (cell?.dataset.saved !== saved || isChanged(cell)) continue;
      cell.value = text;
      document.querySelector("[data-restored]").hidden = false;
      read(cell);
    }
    keepDraft();
  }

  for (const cell of cells) {
    let timer;
    cell.addEventListener("input", () => {
      keepDraft();
      clearTimeout(timer);
      timer = setTimeout(() => read(cell), 350);
    });
    cell.addEventListener("keydown", (event) => {
      if (event.isComposing) return;
      const saves = event.key === "Enter" && (event.ctrlKey || event.metaKey);
      const target = !saves && targetOf(event, cell);
      if (saves || target) event.preventDefault();
      if (saves) form.requestSubmit();
      else if (target) go(target);
    });
  }

  finder.form.addEventListener("submit", (event) => {
    if (finder.value.trim() !== finder.defaultValue) return;
    event.preventDefault();
    go(cells[0]);
  });

  restoreDraft();
})();
