// A teacher's first group starts in the browser's own time zone.
"use strict";

for (const list of document.querySelectorAll("select[data-guess]")) {
  const options = [...list.options];
  const name = Intl.DateTimeFormat().resolvedOptions().timeZone;
  // Browsers still report some zones by their old names, such as Asia/Calcutta.
  const isSame = (option) => {
    try {
      return Intl.DateTimeFormat("en", { timeZone: option.value }).resolvedOptions().timeZone === name;
    } catch {
      return false;
    }
  };
  const own = options.find((option) => option.value === name) || options.find(isSame);
  if (own) own.selected = true;
}
