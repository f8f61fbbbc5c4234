// A fragment never reaches a server. The browser keeps it over the redirect to this page, and only a script can add it to `next`.
"use strict";

{
  const LONGEST_NEXT = 8192;
  const next = new URLSearchParams(location.search).get("next");
  const whole = next + location.hash.replaceAll("\\", "%5C");

  if (next && !next.includes("#") && location.hash && whole.length <= LONGEST_NEXT) {
    const field = document.getElementById("next");
    if (field) field.value = whole;
    for (const link of document.querySelectorAll("a[href*='next=']")) {
      const query = new URLSearchParams(link.search);
      query.set("next", whole);
      link.search = query;
    }
  }
}
