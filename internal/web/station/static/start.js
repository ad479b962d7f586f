// Finds a part as it is typed, fills in a machine that has been seen before, and keeps the card's preview up to date.
"use strict";

(() => {
  const PAUSE_MS = 250;
  const form = document.querySelector("main form");
  const list = form.querySelector("[data-parts]");
  const note = form.querySelector("[data-recalled]");
  const filled = new Map(); // what came from an earlier job, and may be replaced by another's
  const chosen = new Set(); // the fields that the fitter has set
  let pause;
  let latest;

  const element = (name, properties, ...children) => {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  };

  // lookUp ignores an answer that has been overtaken by more typing.
  function lookUp(field, url, use) {
    field.addEventListener("input", async () => {
      const asked = field.value;
      const answer = await fetch(url + encodeURIComponent(asked)).then((response) => response.ok && response.json(), () => false);
      if (answer && field.value === asked) use(answer);
    });
  }

  async function preview() {
    const body = (latest = new URLSearchParams(new FormData(form)));
    body.set("preview", "");
    const text = await fetch(location.href, { method: "POST", body }).then((response) => response.text(), () => "");
    const fresh = new DOMParser().parseFromString(text, "text/html").querySelector("#preview");
    const shown = form.querySelector("#preview");
    if (!fresh || body !== latest || fresh.textContent === shown.textContent) return;
    // The fields that stay are moved over, with what is being typed in them.
    const focused = document.activeElement;
    for (const field of fresh.querySelectorAll("[name]")) {
      const kept = form.elements[field.name];
      if (kept) field.replaceWith(kept);
    }
    shown.replaceWith(fresh);
    focused?.focus({ preventScroll: true });
  }

  function previewSoon() {
    clearTimeout(pause);
    pause = setTimeout(preview, PAUSE_MS);
  }

  lookUp(form.elements.part, "/api/parts?q=", (parts) => {
    list.hidden = !form.elements.part.value || !parts.length || document.activeElement !== form.elements.part;
    list.replaceChildren(...parts.map((part) => {
      const words = element("span", {}, element("b", {}, part.designation), element("small", {}, `${part.maker} · ${part.title}`));
      const choose = () => {
        form.elements.part.value = part.designation;
        list.hidden = true;
        previewSoon();
      };
      return element("li", {}, element("button", { type: "button", className: "item", onclick: choose }, words));
    }));
  });

  lookUp(form.elements.tag, "/api/machine?tag=", (machine) => {
    for (const [field, before] of filled) if (!chosen.has(field)) field.value = before;
    filled.clear();
    for (const [name, value] of Object.entries(machine.fields)) {
      const field = form.elements[name];
      if (!value || chosen.has(field) || (field.value && !field.options)) continue;
      filled.set(field, field.value);
      field.value = value;
      field.closest("details")?.setAttribute("open", "");
    }
    Object.assign(note, { hidden: !machine.note, textContent: machine.note });
    previewSoon();
  });

  form.addEventListener("input", ({ target }) => {
    chosen.add(target);
    previewSoon();
  });
  form.querySelector("[data-open=datasheet]").addEventListener("click", () => {
    form.elements.sheet_name.value ||= form.elements.part.value;
  });
  // A name alone would turn a listed part into a coupling without limits.
  form.querySelector("#datasheet header button").addEventListener("click", () => {
    if (!chosen.has(form.elements.sheet_name) && !form.elements.sheet_source.value) form.elements.sheet_name.value = "";
  });
  form.querySelector("#datasheet").addEventListener("close", () => {
    // It was about the card as it stood before these figures.
    form.querySelector(".work > [role=alert]")?.remove();
    form.elements.part.value = form.elements.sheet_name.value || form.elements.part.value;
    previewSoon();
  });
  // The sheet was another part's.
  form.elements.part.addEventListener("input", () => {
    for (const field of form.querySelectorAll("#datasheet :is(input, select):not([name=sheet_unit], [type=checkbox])")) field.value = "";
  });
})();
