// Tabs that load at once in a new browser each get a CSRF token of their own, and only the last one's cookie stays.
"use strict";
addEventListener("submit", event => {
  const field = event.target.querySelector("input[name=_csrf]");
  const current = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]{16,})/);
  if (field && current) field.value = current[1];
}, true);
