// Sends a sheet without leaving the page, so that the file stays chosen, and tries it again after every choice.
"use strict";

(() => {
  const form = document.getElementById("sheet");
  // picks holds what the user has said a column is, by the column's name.
  const picks = new Map();
  let running;

  function bodyFor(action) {
    const body = new FormData(form);
    body.set("do", action);
    [...picks].forEach(([name, meaning], number) => {
      body.set(`column-${number}`, name);
      body.set(`meaning-${number}`, meaning);
    });
    // The hub reads the fields up to the file.
    const file = body.get("file");
    body.delete("file");
    body.append("file", file);
    return body;
  }

  function show(answer, action) {
    const result = document.getElementById("sheet-result");
    if (!answer.getElementById(result.id)) {
      result.replaceChildren(...answer.querySelectorAll("main .banner"));
      return;
    }
    const typedName = form.elements["save-as"]?.value;
    const focused = document.activeElement.dataset.letter;
    const place = () => document.querySelector(`[data-letter="${focused}"]`)?.getBoundingClientRect().top ?? 0;
    const before = place();
    for (const id of [result.id, "sheet-mappings", "sheet-imports"]) document.getElementById(id).replaceWith(answer.getElementById(id));
    if (typedName && form.elements["save-as"] && action !== "save") form.elements["save-as"].value = typedName;
    // The column that was just picked stays under the finger, however the messages above it change.
    document.querySelector(`[data-letter="${focused}"]`)?.focus({ preventScroll: true });
    scrollBy(0, place() - before);
    markOpenFields();
  }

  // markOpenFields points out each field that would settle a fault.
  function markOpenFields() {
    for (const field of form.querySelectorAll(".sheet-fields [name]:not([name=mapping])")) {
      const settles = form.querySelector(`[data-field="${field.name}"]`);
      field.ariaInvalid = settles && "true";
      if (settles) field.closest("details")?.setAttribute("open", "");
    }
  }

  async function send(action) {
    if (form.inert || !form.elements.file.files.length) return;
    running?.abort();
    const request = (running = new AbortController());
    const body = bodyFor(action);
    document.getElementById("sheet-result").ariaBusy = "true";
    // A try may be overtaken by the next. What saves something is left to finish.
    form.inert = action !== "check";
    try {
      const response = await fetch(form.action, { method: "POST", body, signal: request.signal });
      show(new DOMParser().parseFromString(await response.text(), "text/html"), action);
      if (action !== "check") document.querySelector("#sheet-result .banner")?.scrollIntoView({ block: "center" });
    } catch {
      if (request.signal.aborted) return;
      kit.toast(kit.t("The file was not sent. If you have changed it, choose it again."), "fail");
    }
    document.getElementById("sheet-result").ariaBusy = null;
    form.inert = false;
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(event.submitter?.value ?? "check");
  });

  form.addEventListener("change", ({ target }) => {
    if (target.name === "save-as") return;
    if (target.name === "mapping") picks.clear();
    if (target.dataset.column) picks.set(target.dataset.column, target.value);
    send("check");
  });

  // Enter in the mapping's name saves the mapping, and imports nothing.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || event.target.name !== "save-as") return;
    event.preventDefault();
    send("save");
  });
})();
