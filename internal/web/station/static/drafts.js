// Keeps what has been typed and not yet saved through a reload, such as the one that a change of language makes.
"use strict";

(() => {
  const fields = [...document.querySelectorAll("[data-draft] [data-keypad]")];
  // The draft's name holds the job, the round and the unit, so a number never turns up where it means something else.
  const nameOf = (field) => `aligntool.draft.${field.closest("[data-draft]").dataset.draft}.${field.name}`;

  function keep() {
    for (const field of fields) {
      if (field.value) sessionStorage.setItem(nameOf(field), field.value);
      else sessionStorage.removeItem(nameOf(field));
    }
  }

  for (const field of fields) field.value = sessionStorage.getItem(nameOf(field)) ?? field.value;
  addEventListener("input", keep);
  document.addEventListener("page:refilled", keep);
})();
