// Saves the draft as the author types, and shows the preview that comes back. The form works without this.
(() => {
  const form = document.getElementById("editor");
  const status = document.getElementById("saving");
  const PAUSE_MS = 700;
  const RETRY_MS = 5000;
  let timer, sending = null, isUnsaved = false, isLeaving = false;

  function showFault(fault) {
    document.getElementById("fault")?.remove();
    for (const input of form.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
    const owner = fault && !fault.is_unfinished && fault.field && document.getElementById(fault.field);
    if (!owner) return;
    owner.append(Object.assign(document.createElement("p"), { id: "fault", className: "error", role: "alert", textContent: fault.message }));
    for (const input of owner.querySelectorAll(":scope > .field > [name]")) {
      input.setAttribute("aria-invalid", "true");
      input.setAttribute("aria-describedby", "fault");
    }
    owner.closest("details")?.setAttribute("open", "");
  }

  async function send() {
    const body = new FormData(form);
    body.delete("image");
    body.set("do", "preview");
    isUnsaved = false;
    try {
      const response = await fetch(form.getAttribute("action"), { method: "POST", body, headers: { Accept: "application/json" } });
      if (!response.ok) throw response;
      const answer = await response.json();
      form.elements.revision.value = answer.revision;
      document.getElementById("shown").innerHTML = answer.html;
      showFault(answer.fault);
      status.textContent = isUnsaved ? "" : status.dataset.saved;
    } catch (failure) {
      isUnsaved = true;
      status.textContent = status.dataset.failed;
      if (failure.status !== 409) saveIn(RETRY_MS);
    }
  }

  function saveIn(delay) {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (isLeaving) return;
      if (sending) return saveIn(PAUSE_MS);
      sending = send().finally(() => { sending = null; });
    }, delay);
  }

  form.addEventListener("input", () => {
    isUnsaved = true;
    isLeaving = false;
    status.textContent = "";
    saveIn(PAUSE_MS);
  });

  form.addEventListener("submit", (event) => {
    if (event.submitter?.value === "variant") {
      event.preventDefault();
      form.elements.seed.value = Number(form.elements.seed.value) + 1;
      return saveIn(0);
    }
    isLeaving = true;
    if (sending) {
      // The save on its way will change the revision that this request has to carry.
      event.preventDefault();
      sending.then(() => form.requestSubmit(event.submitter));
    }
  });

  addEventListener("beforeunload", (event) => {
    if ((isUnsaved || sending) && !isLeaving) event.preventDefault();
  });
  addEventListener("load", () => form.querySelector("[data-new] .field > [name]")?.focus());
})();
