// Times in the reader's own zone.
for (const time of document.querySelectorAll("time[datetime]")) {
  time.textContent = new Date(time.dateTime).toLocaleString(document.documentElement.lang, {
    dateStyle: "medium",
    timeStyle: "short",
  });
}

// A field on which other fields depend asks for its form again, and says that it has changed.
document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-refreshes]")) {
    htmx.trigger(target.form, "refresh", { changed: target.name });
  }
});
document.addEventListener("htmx:configRequest", ({ detail }) => {
  const changed = detail.triggeringEvent?.detail?.changed;
  if (changed) detail.parameters.changed = changed;
});

// A request that was redirected found the user signed out: show the page that says so.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (new URL(detail.xhr.responseURL).pathname !== detail.pathInfo.requestPath) {
    detail.shouldSwap = false;
    location.reload();
  }
});

// A link that leaves a form to make a table for it takes along what has been typed so far.
document.addEventListener("click", ({ target }) => {
  if (target.matches("a[data-carries-form]")) {
    const typed = [...new FormData(target.closest("form"))].filter(
      ([name, value]) => typeof value === "string" && value && name !== "csrfmiddlewaretoken",
    );
    target.search = new URLSearchParams(typed);
  }
});

// The header's menus close on Escape, and on a click elsewhere.
document.addEventListener("click", ({ target }) => {
  const menu = document.querySelector(".menu[open]");
  if (menu && !menu.contains(target)) menu.open = false;
});
document.addEventListener("keydown", ({ key }) => {
  const menu = document.querySelector(".menu[open]");
  if (menu && key === "Escape") {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});
