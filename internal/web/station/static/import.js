// Sends a sheet without leaving the page, so that the file stays chosen between a try and its import.
"use strict";

document.querySelector("main form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const body = new FormData(form);
  body.set("do", event.submitter?.value ?? "try");
  form.inert = true;
  try {
    const answer = new DOMParser().parseFromString(await (await fetch("/files", { method: "POST", body })).text(), "text/html");
    const outcome = document.querySelector("#outcome");
    outcome.replaceChildren(...(answer.querySelector("#outcome")?.childNodes ?? answer.querySelectorAll("main .banner")));
    outcome.scrollIntoView({ block: "nearest" });
  } catch {
    kit.toast(kit.t("The file could not be sent. If you have changed it, choose it again."), "fail");
  }
  form.inert = false;
});
