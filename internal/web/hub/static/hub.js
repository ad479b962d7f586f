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

// A form with data-into shows its answer in place, so that its chosen file stays chosen.
addEventListener("submit", async (event) => {
  const form = event.target;
  const id = form.dataset.into;
  if (!id) return;
  event.preventDefault();
  if (form.inert) return;
  const body = new FormData(form, event.submitter);
  const file = body.get("file"); // the server reads the fields up to the file
  body.delete("file");
  body.append("file", file);
  form.inert = true;
  try {
    const response = await fetch(form.action, { method: "POST", body });
    const answer = new DOMParser().parseFromString(await response.text(), "text/html");
    document.getElementById(id).replaceChildren(...(answer.getElementById(id) ?? answer.querySelector("main")).children);
    for (const field of form.elements) {
      const settles = document.querySelector(`#${id} [data-field="${field.name}"]`);
      field.ariaInvalid = settles && "true";
      if (settles) field.closest("details").open = true;
    }
    document.getElementById(id).scrollIntoView({ block: "nearest" });
  } catch {
    kit.toast(kit.t("The file was not sent. If you have changed it, choose it again."), "fail");
  } finally {
    form.inert = false;
  }
}, { capture: true });
