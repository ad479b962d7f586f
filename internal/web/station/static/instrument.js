// Runs Detect and Test in the background, so that the form stays in use while the station listens.
"use strict";

(() => {
  const form = document.querySelector("main form");
  const listening = form.querySelector("[data-listening]");
  const found = form.querySelector("#found");
  let attempt;

  async function listen(button) {
    const sent = new FormData(form, button);
    const { signal } = (attempt = new AbortController());
    found.replaceChildren();
    listening.hidden = false;
    scrollTo(0, 0);
    try {
      const response = await fetch(location.href, { method: "POST", body: new URLSearchParams(sent), signal });
      show(new DOMParser().parseFromString(await response.text(), "text/html"), sent);
    } catch {
      if (!signal.aborted) kit.toast(kit.t("No connection."), "fail");
    }
    if (!signal.aborted) listening.hidden = true;
  }

  // show takes over what the station filled in, and leaves alone what was typed meanwhile.
  function show(answer, sent) {
    found.replaceChildren(...(answer.querySelector("#found") ?? answer.querySelector("main")).children);
    for (const answered of answer.querySelectorAll("main :is(input, select)[name]")) {
      const field = form.elements[answered.name];
      if (field.value === sent.get(field.name)) field.value = answered.value;
      field.ariaInvalid = answered.ariaInvalid;
      if (field.ariaInvalid) field.closest("details")?.setAttribute("open", "");
    }
  }

  function stop() {
    attempt?.abort();
    listening.hidden = true;
  }

  form.addEventListener("submit", (event) => {
    stop();
    if (!["detect", "test"].includes(event.submitter?.value)) return;
    event.preventDefault();
    listen(event.submitter);
  });
  listening.querySelector("button").addEventListener("click", stop);
})();
