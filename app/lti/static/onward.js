// Sends the page's form without a click, where no click is needed.
"use strict";

const form = document.querySelector("form[data-onward]");
if (form.dataset.onward === "always" || window.top === window) {
  form.target = "";
  form.submit();
}
