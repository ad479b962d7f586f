// A keypad with large keys and a minus sign, which a tablet's own lacks. A keyboard types into the same field.
"use strict";

(() => {
  const OUT_OF_REACH = "×";
  const inputs = () => page.all("[data-keypad]").filter((input) => !input.closest("[hidden], dialog:not([open])"));
  let aimed;
  let untouched; // the first digit replaces what a field held when it was aimed at

  function aim(input) {
    const before = aimed;
    aimed = inputs().includes(input) ? input : inputs().find((other) => !other.value) ?? inputs()[0];
    untouched ||= aimed !== before;
    page.all("[data-keypad]").forEach((other) => other.classList.toggle("aimed", other === aimed));
    page.all("[data-keys]").forEach((keys) => (keys.hidden = !aimed));
  }

  function focus(input) {
    aim(input);
    aimed?.focus({ preventScroll: true });
    if (untouched) aimed?.select();
  }

  const following = () => inputs()[inputs().indexOf(aimed) + 1];

  function typed(text, key) {
    if (key === OUT_OF_REACH) return key;
    if (key === "erase") return text.slice(0, -1);
    if (text === OUT_OF_REACH) return typed("", key);
    if (key === "sign") return text.startsWith("-") ? text.slice(1) : `-${text}`;
    if (key !== ".") return text + key;
    return text.includes(".") ? text : text.replace(/^-?$/, "$&0") + key;
  }

  addEventListener("click", ({ target }) => {
    const key = target.closest("[data-key]")?.dataset.key;
    if (target.closest("[data-open]")) focus(aimed);
    if (!key) return;
    if (key !== "next") {
      aimed.value = typed(untouched && /[\d.]/.test(key) ? "" : aimed.value, key);
      aimed.dispatchEvent(new Event("input", { bubbles: true }));
    }
    focus(key === "next" || key === OUT_OF_REACH ? following() : aimed);
  });

  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === aimed && following()) {
      event.stopPropagation(); // only the last field's Enter saves
      focus(following());
    } else if (/^[\d.,+-]$/.test(event.key) && !event.target.matches("input, textarea, select")) {
      focus(aimed);
    }
  }, true);
  addEventListener("focusin", (event) => event.target.matches("[data-keypad]") && aim(event.target));
  addEventListener("input", () => (untouched = false));
  addEventListener("change", () => aim(aimed));
  document.addEventListener("page:refilled", () => focus());
  focus();
})();
