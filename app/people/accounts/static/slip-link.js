// A slip's QR code ends in #CODE. Browsers never send that part, so the code reaches no server's log.
"use strict";

function signInFromLink() {
  const code = location.hash.slice(1);
  if (!/^[\w-]{12,14}$/.test(code)) return;
  history.replaceState(null, "", location.pathname + location.search);
  const field = document.getElementById("code");
  field.value = code;
  field.form.submit();
}

signInFromLink();
addEventListener("hashchange", signInFromLink);
