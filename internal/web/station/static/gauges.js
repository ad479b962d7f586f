// Shows each dial's live value, or plainly that it has none.
"use strict";

const gauges = (() => {
  const FOLLOW_MS = 200;
  const main = document.querySelector("main");
  const dials = page.all("[data-dial]");
  const sourceOf = (dial) => dial.dataset.dial || dial.querySelector("select").value;
  let now = { gauges: [] };
  let following;

  // Values come many times a second: what has not changed must not be laid out again.
  function assignChanged(element, properties) {
    for (const [name, value] of Object.entries(properties)) if (element[name] !== value) element[name] = value;
  }

  function showDial(dial) {
    const source = sourceOf(dial);
    const gauge = now.gauges.find((one) => one.source === source) ?? { label: kit.t("No signal") };
    const live = gauge.state === "live";
    const set = (selector, change) => page.all(selector, dial).forEach((element) => assignChanged(element, change));
    set("[data-state]", { hidden: !source, textContent: `${live ? "●" : gauge.state === "ready" ? "○" : "×"} ${gauge.label}`, className: `mark ${live ? "pass" : gauge.state === "ready" ? "info" : "fail"}` });
    // The list of instruments has room for the whole story.
    const brief = gauge.state === "disconnected" && !dial.dataset.dial && kit.t("Plug it in: it is found again by itself.");
    const offline = !now.at && dial.querySelector("[data-typed]") && document.documentElement.dataset.link === "down" && kit.t("To go on without a connection, choose the keypad.");
    const waits = gauge.state === "ready" && kit.t("It sends a value when you press its own button.");
    const words = brief || offline || waits || gauge.problem || "";
    set("[data-problem]", { hidden: !source || !words, textContent: words, className: `banner ${waits ? "info" : "fail"}` });
    set("[data-gauge]", { hidden: !source });
    set("[data-typed]", { hidden: Boolean(source) });
    set("[data-value]", { textContent: live ? gauge.text : "\u00a0" });
    set("[data-unit]", { textContent: live ? [gauge.unit, gauge.roll_deg?.toFixed(0).concat("°")].filter(Boolean).join(" · ") : "" });
    set(".readout", { className: `readout live grow ${live ? "" : "dead"}` });
    dial.querySelector("[data-needle]")?.setAttribute("transform", `rotate(${(gauge.mm ?? 0) * 360})`); // a turn to the millimetre
    return live || !source;
  }

  function show() {
    const ready = dials.map(showDial).every(Boolean);
    page.all("[data-needs-live]").forEach((button) => assignChanged(button, { disabled: !ready }));
    main.classList.toggle("gauged", dials.some(sourceOf));
  }

  function update(values) {
    now = values;
    show();
    // A trace or a remaining move is drawn by the station.
    if (document.querySelector("[data-follow]")) following ??= setTimeout(() => kit.refresh().then(() => (following = undefined)), FOLLOW_MS);
  }

  addEventListener("change", show);
  show();
  return {
    update,
    seen: () => now.at ?? 1,
    chosen: (name) => dials.map(sourceOf).some((source) => source === name || source.startsWith(`${name} #`)),
  };
})();
