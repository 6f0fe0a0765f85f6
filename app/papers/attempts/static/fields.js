// The paper's answer fields. Each has a hidden twin that holds what the server has, and when that was typed.

export class Fields {
  constructor(form) {
    this.form = form;
    const twins = form ? [...form.querySelectorAll("[data-saved-field]")] : [];
    this.twins = new Map(twins.map((twin) => [twin.dataset.savedField, twin]));
  }

  inputs(field) {
    return [...this.form.elements].filter((input) => input.name === field);
  }

  isQuantity(field) {
    return this.inputs(field)[0].matches("[data-quantity]");
  }

  // For typing.js. With no reading, the one that is shown is taken away: it belongs to an earlier text.
  tellReading({ field, text }, reading) {
    if (!this.twins.has(field)) return;
    this.inputs(field)[0].dispatchEvent(new CustomEvent("read", { bubbles: true, detail: { text, reading } }));
  }

  text(field) {
    const inputs = this.inputs(field);
    return (isTicked(inputs[0]) ? inputs.find((input) => input.checked) : inputs[0])?.value ?? "";
  }

  show(field, text) {
    if (!this.twins.has(field) || this.text(field) === text) return;
    for (const input of this.inputs(field)) {
      if (isTicked(input)) input.checked = input.value === text;
      else input.value = text;
      input.dispatchEvent(new Event("replaced", { bubbles: true }));
    }
  }

  // The task, the field's label and the answer, as the student sees them: for a page that no longer has the fields.
  inWords(field) {
    const [first] = this.inputs(field);
    const ticked = this.inputs(field).find((input) => input.checked);
    const label =
      first.closest(".step")?.querySelector(".step-label > :first-child") ??
      (first.type === "radio" ? first.closest("fieldset")?.querySelector("legend") : first.labels[0]);
    let answer = first.selectedOptions?.[0] ? textOf(first.selectedOptions[0]) : first.value;
    if (first.type === "radio") answer = textOf(ticked?.labels[0]);
    if (first.type === "checkbox") answer = ticked ? "✓" : "";
    const task = textOf(first.closest(".part").querySelector("h2")).replace(" ", ". ");
    return `${task} — ${textOf(label)}: ${answer || "—"}`;
  }

  stamp(field) {
    return Number(this.twins.get(field)?.dataset.stamp ?? 0);
  }

  markSaved({ field, text, stamp }) {
    const twin = this.twins.get(field);
    if (!twin || stamp < this.stamp(field)) return;
    twin.value = text;
    twin.dataset.stamp = stamp;
  }

  unsaved() {
    return [...this.twins].filter(([field, twin]) => this.text(field) !== twin.value).map(([field]) => field);
  }
}

function textOf(element) {
  return element?.textContent.replace(/\s+/g, " ").trim() ?? "";
}

function isTicked(input) {
  return input.type === "radio" || input.type === "checkbox";
}
