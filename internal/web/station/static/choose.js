// Offers parts as their name is typed, on the pages that need no job.
"use strict";

(() => {
  const list = document.querySelector("[data-found]");
  if (!list) return;
  const field = list.closest("form").elements.part;
  const nothing = document.querySelector("[data-nothing-found]").content;

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  function offer(part) {
    const choose = () => {
      field.value = part.designation;
      list.hidden = true;
    };
    const detail = element("small", {}, `${part.maker} · ${part.title}`);
    const words = element("span", {}, element("b", {}, part.designation), detail);
    return element("li", {}, element("button", { type: "button", className: "item", onclick: choose }, words));
  }

  field.addEventListener("input", async () => {
    const asked = field.value;
    const url = `/api/parts?q=${encodeURIComponent(asked)}`;
    const parts = await fetch(url).then((response) => response.ok && response.json(), () => false);
    if (!parts || field.value !== asked) return; // More typing has overtaken this answer.
    list.replaceChildren(...(parts.length ? parts.map(offer) : [nothing.cloneNode(true)]));
    list.hidden = !asked || document.activeElement !== field;
  });
  addEventListener("click", ({ target }) => {
    if (target !== field) list.hidden = true;
  });
})();
