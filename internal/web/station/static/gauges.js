// Shows each dial's live value, or plainly that it has none.
"use strict";

const gauges = (() => {
  const FOLLOW_MS = 200;
  const STALE_MS = 1500; // three of the station's repeats
  const MM_PER_MIL = 0.0254;
  const main = document.querySelector("main");
  const dials = page.all("[data-dial]");
  const sourceOf = (dial) => dial.dataset.dial || dial.querySelector("select").value;
  let now = { gauges: [] };
  let following;
  let expiry;

  // Values come many times a second: what has not changed must not be laid out again.
  function assignChanged(element, properties) {
    for (const [name, value] of Object.entries(properties)) if (element[name] !== value) element[name] = value;
  }

  // A dial beside an element with data-zero, in millimetres, counts from there.
  function valueOf(gauge, dial) {
    const zero = Number(dial.parentElement.querySelector("[data-zero]")?.dataset.zero);
    if (!zero) return gauge.text;
    const decimals = gauge.text.split(".")[1]?.length ?? 0;
    return (Math.abs(gauge.mm - zero) / (gauge.unit === "mil" ? MM_PER_MIL : 1)).toFixed(decimals);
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
    set("[data-value]", { textContent: live ? valueOf(gauge, dial) : "\u00a0" });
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
    // Wi-Fi can fail in silence, long before the stream is given up.
    clearTimeout(expiry);
    if (now.at) expiry = setTimeout(() => update({ gauges: [] }), STALE_MS);
    main.classList.toggle("stale", !now.at);
    show();
    // A trace or a remaining move is drawn by the station.
    if (now.at && document.querySelector("[data-follow]")) following ??= setTimeout(() => kit.refresh().then(() => (following = undefined)), FOLLOW_MS);
  }

  addEventListener("change", show);
  document.addEventListener("kit:refreshed", show);
  show();
  return {
    update,
    seen: () => now.at ?? 1,
    chosen: (name) => dials.map(sourceOf).some((source) => source === name || source.startsWith(`${name} #`)),
  };
})();
