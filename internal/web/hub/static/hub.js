// Keeps the hub's pages live. A job's page is never swapped under its reader, who may be about to decide on it.
"use strict";

if (document.querySelector("[data-live]")) {
  // A supervisor opens many tabs, and a browser allows six connections.
  kit.events("/events", { up: kit.refresh, changed: kit.refresh, "signed-out": () => location.assign(location.pathname + location.search) }, { whileVisible: true });
}

document.addEventListener("kit:refreshed", () => {
  const notice = document.getElementById("stale");
  if (notice) notice.hidden = notice.dataset.shown === document.getElementById("state").dataset.state;
});

addEventListener("click", (event) => {
  const button = event.target.closest("[data-copy]");
  if (!button) return;
  getSelection().selectAllChildren(button.previousElementSibling);
  // The clipboard's own API is not offered over plain HTTP.
  if (document.execCommand("copy")) kit.toast(kit.t("Copied"), "pass");
});
