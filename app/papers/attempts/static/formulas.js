// A term too wide for its line is set smaller. One that would become too small scrolls, by keyboard too.
const SMALLEST = 0.7;
const lines = [...document.querySelectorAll(".formula")];

// Each stage only reads or only writes, so the page is laid out three times and not once for each term.
function fit() {
  const terms = lines.flatMap((line) => [...line.querySelectorAll("math[displaystyle]")].map((term) => ({ line, term })));
  terms.forEach(({ term }) => term.style.removeProperty("font-size"));
  const wide = terms
    .map(({ line, term }) => ({ term, share: (line.clientWidth - 12) / term.getBoundingClientRect().width }))
    .filter(({ share }) => share > 0 && share < 1)
    .map(({ term, share }) => ({ term, size: parseFloat(getComputedStyle(term).fontSize) * Math.max(share, SMALLEST) }));
  wide.forEach(({ term, size }) => term.style.setProperty("font-size", `${size}px`));
  const scrolls = lines.map((line) => line.scrollWidth > line.clientWidth + 1);
  lines.forEach((line, place) => (scrolls[place] ? line.setAttribute("tabindex", 0) : line.removeAttribute("tabindex")));
}

let width = innerWidth;
addEventListener("resize", () => width !== (width = innerWidth) && fit());
document.addEventListener("toggle", ({ target }) => target.open && fit(), true);
document.fonts.addEventListener("loadingdone", fit);
fit();
