// After a step is checked, the page comes back at that step.
const form = document.querySelector("form[data-answers]");

form.addEventListener("submit", ({ submitter }) => {
  const step = submitter?.closest("[data-step]");
  if (step) form.action = `${location.pathname}#${step.id}`;
});
