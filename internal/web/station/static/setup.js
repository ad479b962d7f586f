// Shows another method's fields as soon as it is chosen, with all that has been typed.
"use strict";

document.querySelector("select[name=method]").addEventListener("change", ({ target }) => {
  target.form.requestSubmit(target.form.elements.switch);
});
