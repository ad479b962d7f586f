// Turns taps into requests, and keeps the page in step with the station.
//
// A button with data-do names a change to the job. Its request is its data-body and, as
// data-with says, that of the slot on show and the fields around it. Slots are the station's
// list of what comes next, such as the bolts still to do: the page shows the first one that is
// not waiting in the outbox, so it can go on without a connection and without knowing any rule.
"use strict";

const page = (() => {
  const REST_MS = 500; // a glove's second tap must not confirm the next bolt as well
  const SLOW_MS = 800;
  const { job, tag } = document.querySelector(".topbar").dataset;
  const main = document.querySelector("main");
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const bodyOf = (element) => JSON.parse(element?.dataset.body ?? "{}");
  const offline = () => document.documentElement.dataset.link === "down";
  const slotOnShow = () => document.querySelector("[data-slots] > [data-slot]:not([hidden])");
  const newKey = () => [...crypto.getRandomValues(new Uint32Array(4))].map((n) => n.toString(36)).join("-");
  const device = localStorage.getItem("aligntool.device") ?? newKey();
  const justSaved = new Set(); // slots that the page has not been renewed for yet
  let turn = Promise.resolve();
  let lastPress;

  try {
    localStorage.setItem("aligntool.device", device);
  } catch {
    // With a full store, this page's changes only count as another tablet's.
  }

  function fields(scope) {
    return all("[name]", scope).filter((field) => !field.closest("[hidden], form, dialog:not([open])") && (field.closest("[data-task]") ?? main) === scope);
  }

  function fill(body, field) {
    if (!field.value || (field.matches("[type=radio], [type=checkbox]") && !field.checked)) return;
    const [name, part] = field.name.split(".");
    const value = field.type === "checkbox" || ("json" in field.dataset ? JSON.parse(field.value) : field.value);
    body[name] = part ? { ...body[name], [part]: value } : value;
  }

  function request(button, extra) {
    const uses = (what) => button.dataset.with?.includes(what);
    const slot = uses("slot") ? slotOnShow() : button.closest("[data-slot]");
    const inputs = uses("fields") ? fields(button.closest("[data-task]") ?? main) : [];
    if (uses("slot") && !slot) return null;
    if (!extra.press && !inputs.every((field) => field.reportValidity())) return null;
    const sender = { key: newKey(), by: localStorage.getItem("aligntool.by") ?? "", device, keep_signature: true };
    const body = { ...sender, ...bodyOf(slot), ...bodyOf(button) };
    inputs.forEach((field) => fill(body, field));
    if (body.sources) body.seen = gauges.seen();
    const typed = inputs.filter((field) => field.matches("[data-keypad], [data-clear], textarea"));
    const words = typed.filter((field) => field.value && field.type !== "hidden").map((field) => field.value.slice(0, 40)).join(" / ");
    const item = { url: `/api/jobs/${encodeURIComponent(job)}/${button.dataset.do}`, body: { ...body, ...extra }, job, tag, slot: slot?.dataset.slot };
    // A tap for a whole stage stands for each of its bolts' slots.
    if ("stage" in button.dataset) item.slot = slot.dataset.stage;
    item.head = document.querySelector("[data-head]").dataset.head;
    item.label = [button.dataset.label ?? slot?.dataset.label, words && `[${words}]`].filter(Boolean).join(" ");
    return { item, typed, then: button.dataset.then ?? ("stage" in button.dataset ? slot.dataset.thenStage : slot?.dataset.then) };
  }

  // act does what a button says, and resolves to whether it was saved.
  async function act(button, extra = {}) {
    const made = request(button, extra);
    if (!made) return false;
    const { item, typed, then } = made;
    button.closest("dialog")?.close();
    const values = typed.map((field) => field.value);
    const refill = (text) => {
      typed.forEach((field, i) => (field.value = text[i] ?? ""));
      document.dispatchEvent(new Event("page:refilled"));
    };
    refill([]);
    try {
      // What a gauge shows now cannot be taken later.
      await ("queue" in button.dataset && !item.body.sources && !item.body.press ? outbox.add(item) : sendNow(item));
    } catch (error) {
      refill(values);
      kit.toast(error.message, "fail");
      kit.refresh();
      return false;
    }
    if (then && !outbox.waiting().length) {
      main.classList.add("busy");
      location.assign(then);
    }
    return true;
  }

  async function sendNow(item) {
    main.classList.add("busy");
    try {
      if (offline() || !(await outbox.flush())) throw new Error(kit.t("This needs the connection. Wait until it is back."));
      await kit.post(item.url, item.body);
      document.activeElement?.blur(); // a field in use would keep its part of the page as it was
      await kit.refresh();
    } finally {
      main.classList.remove("busy");
    }
  }

  // undo takes back the last tap that waits, if it has never left the tablet, or else voids the last entry.
  function undo(button) {
    const last = outbox.waiting().filter((item) => item.job === job).at(-1);
    if (last && !last.tried) outbox.remove(last);
    else if (last || button.dataset.body) act(button);
  }

  function rest(ms) {
    main.classList.add("resting");
    setTimeout(() => main.classList.remove("resting"), ms);
  }

  addEventListener("click", (event) => {
    const target = event.target.closest("[data-do], a[href], form button, [data-post], [data-dismiss], [data-discard]");
    if (!target) return;
    sessionStorage.setItem("aligntool.tapped", Date.now());
    if (target.matches("a, form button")) {
      if (!offline()) return;
      event.preventDefault(); // the browser would show its own error page, where no work can go on
      kit.toast(kit.t("That page needs the connection. You can go on with this one."));
    } else if (target.matches("[data-dismiss]")) {
      outbox.refused().forEach(outbox.remove);
    } else if (target.matches("[data-discard]")) {
      outbox.waiting().slice(0, 1).forEach(outbox.remove);
    } else if (target.matches("[data-post]")) {
      kit.post(target.dataset.post).then(kit.refresh, (error) => kit.toast(error.message, "fail"));
    } else if (!main.matches(".resting, .busy")) {
      rest(REST_MS);
      "undo" in target.dataset ? undo(target) : act(target);
    }
  });

  addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input") || event.target.closest("form")) return;
    const task = event.target.closest("[data-task], dialog");
    (task ? task.querySelector("[data-with~=fields]") : main.querySelector(".actions .primary[data-with~=fields]"))?.click();
  });

  // pressed claims a value that an instrument sent, for the slot on show. Two tablets claim it with one key.
  function pressed({ id, source }) {
    turn = turn.then(async () => {
      lastPress = undefined;
      const button = main.querySelector("[data-on-press]");
      if (button && !slotOnShow()) kit.toast(kit.t("Nothing waits for that value, so it was not saved."), "fail");
      else if (button && (await act(button, { press: id, key: `press-${id}` }))) {
        lastPress = { source, undo: main.querySelector("[data-undo]")?.dataset.body };
        document.dispatchEvent(new Event("page:pressed"));
      }
    });
  }

  // faulted tells of a press that gave no value. One that withdraws the last value voids it, unless more has been saved since.
  function faulted({ id, source, problem, cancel }) {
    turn = turn.then(async () => {
      const button = main.querySelector("[data-undo]");
      kit.toast(problem, "fail");
      if (cancel && lastPress?.source === source && lastPress.undo && lastPress.undo === button.dataset.body) await act(button, { key: `press-${id}` });
    });
  }

  const ifChosen = (handle) => (text) => {
    const sent = JSON.parse(text);
    if (!document.hidden && gauges.chosen(sent.source)) handle(sent);
  };

  function show() {
    const waiting = outbox.waiting();
    const sent = new Set([...justSaved, ...waiting.filter((item) => item.job === job).map((item) => item.slot)]);
    const isSent = (slot) => [slot.dataset.slot, slot.dataset.stage].some((name) => name && sent.has(name));
    const slots = all("[data-slots] > [data-slot]");
    const next = slots.find((slot) => !isSent(slot));
    slots.forEach((slot) => (slot.hidden = slot !== next));
    all("[data-slot]").forEach((slot) => slot.toggleAttribute("data-sent", isSent(slot)));
    main.classList.toggle("finished", !next);
    main.classList.toggle("closing", next?.dataset.closing !== undefined);

    const slow = waiting.length > 0 && (offline() || Date.now() - waiting[0].at >= SLOW_MS);
    if (waiting.length && !slow) setTimeout(show, SLOW_MS);
    main.classList.toggle("waiting", slow && slots.some(isSent));
    showOutbox(slow ? waiting : []);
    if (main.matches(".waiting")) showPins(bodyOf(next ?? slots.at(-1)).pass, bodyOf(next).bolt, slots.filter(isSent).map(bodyOf));
  }

  function showOutbox(waiting) {
    const box = document.querySelector(".outbox");
    const refused = outbox.refused();
    const name = (item) => (item.job === job ? item.label : `${item.tag}: ${item.label}`);
    const tell = (selector, text) => {
      box.querySelector(selector).hidden = !text;
      box.querySelector(`${selector} .grow`).textContent = text;
    };
    box.querySelector("[data-discard]").hidden = !outbox.obstacle(); // or one that the station always fails on would block the rest
    box.hidden = !waiting.length && !refused.length;
    tell("[data-waiting]", waiting.length ? `${waiting.length}: ${waiting.length > 4 ? "… " : ""}${waiting.slice(-4).map(name).join(", ")} ${outbox.obstacle()}` : "");
    tell("[data-refused]", refused.map((item) => `${kit.t("Not saved")} (${name(item)}). ${item.refused}`).join("\n"));
  }

  // showPins draws the bolt circle's state over the station's drawing, which is out of date while taps wait.
  function showPins(pass, next, sent) {
    for (const pin of all(".pin[data-pin]")) {
      const bolt = Number(pin.dataset.pin);
      const { left, top } = document.querySelector(`[data-spot="${bolt}"]`).dataset;
      Object.assign(pin.style, { left, top, maxWidth: `${230 / all(".pin[data-pin]").length}%` });
      pin.classList.toggle("next", bolt === next);
      pin.classList.toggle("sent", sent.some((body) => body.pass === pass && body.bolt === bolt));
      pin.classList.toggle("done", pin.dataset.doneIn.split(" ").includes(String(pass)));
    }
    all(".pin.centre").forEach((centre) => (centre.textContent = next ?? "–"));
  }

  for (const field of all("[data-remember]")) {
    const name = `aligntool.${field.dataset.remember}`;
    const kept = localStorage.getItem(name);
    if (kept !== null && (field.options ? [...field.options].some((option) => option.value === kept) : !field.value)) field.value = kept;
    field.addEventListener("input", () => localStorage.setItem(name, field.value));
  }

  document.addEventListener("outbox:saved", async ({ detail: item }) => {
    if (item.job !== job) return;
    justSaved.add(item.slot);
    if (await kit.refresh()) justSaved.delete(item.slot);
    show();
  });
  document.addEventListener("outbox:changed", show);
  document.addEventListener("kit:refreshed", show);
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  // The second of two taps may land on the page that the first one opened.
  if (Math.abs(Date.now() - sessionStorage.getItem("aligntool.tapped")) < REST_MS) rest(REST_MS);
  show();

  addEventListener("DOMContentLoaded", () =>
    kit.events(document.querySelector("[data-dial]") ? "/api/events?gauges" : "/api/events", {
      changed: kit.refresh,
      revoked: () => location.reload(),
      gauges: (text) => gauges.update(JSON.parse(text)),
      press: ifChosen(pressed),
      fault: ifChosen(faulted),
      notice: ifChosen(({ text }) => kit.toast(text, "warn")),
      up() {
        justSaved.clear();
        outbox.flush();
        kit.refresh();
      },
      down() {
        gauges.update({ gauges: [] });
        show();
      },
    }, { whileVisible: true }),
  );
  return { all, slotOnShow };
})();
