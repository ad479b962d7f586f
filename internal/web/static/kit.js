// What the station's and the hub's pages share. No rule of the trade lives in a script.
"use strict";

const kit = (() => {
  const root = document.documentElement;
  const SILENCE_MS = 6500; // three missed heartbeats
  const RETRY_MS = 1000;
  const REQUEST_MS = 15000;

  // t translates a message. The server puts those of all scripts on the page, in its language.
  const messages = JSON.parse(root.dataset.messages);
  const t = (english) => messages[english] ?? english;

  // post sends JSON and returns the answer. Its error has a message for the user
  // and a status, which is 0 when it is not known whether the request arrived.
  async function post(url, body) {
    let response, answer;
    try {
      response = await fetch(url, {
        method: "POST",
        headers: { "Content-Type": "application/json", Accept: "application/json" },
        body: JSON.stringify(body ?? {}),
        signal: AbortSignal.timeout(REQUEST_MS),
      });
      answer = response.status === 204 ? null : await response.json();
    } catch {
      throw Object.assign(new Error(t("No connection.")), { status: 0 });
    }
    if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status });
    return answer;
  }

  // events keeps a stream open and gives each named event's text to its handler.
  // "up" runs at every connection, "down" when it is lost or falls silent.
  // With whileVisible, a tab in the background gives up its connection.
  function events(url, { up, down, ...handlers }, { whileVisible } = {}) {
    let source, timer;
    const setLink = (state, handler) => {
      if (root.dataset.link === state) return;
      root.dataset.link = state;
      handler?.();
    };
    const after = (ms, action) => {
      clearTimeout(timer);
      timer = setTimeout(action, ms);
    };
    function lost() {
      source.close();
      after(RETRY_MS, connect);
      setLink("down", down);
    }
    function rest() {
      source?.close();
      clearTimeout(timer);
      delete root.dataset.link;
    }
    function connect() {
      source?.close();
      if (whileVisible && document.hidden) return rest();
      source = new EventSource(url);
      source.onerror = lost;
      after(SILENCE_MS, lost);
      for (const name of ["ping", ...Object.keys(handlers)]) {
        source.addEventListener(name, (event) => {
          after(SILENCE_MS, lost);
          setLink("up", up);
          handlers[name]?.(event.data);
        });
      }
    }
    // A page kept for the Back button would otherwise hold one of the browser's six connections.
    addEventListener("pagehide", rest);
    if (whileVisible) document.addEventListener("visibilitychange", connect);
    addEventListener("pageshow", (event) => event.persisted && connect());
    connect();
  }

  // refresh fetches this page again and renews each element that has data-live and
  // an id. Calls made meanwhile share one more fetch. It resolves to whether it worked.
  let running = Promise.resolve();
  let waiting;
  function refresh() {
    waiting ??= running = running.then(() => {
      waiting = undefined;
      return renew().catch(() => false);
    });
    return waiting;
  }

  // A part is compared with what the server last sent, so that a fold that the user opened stays open.
  const served = new Map([...document.querySelectorAll("[data-live][id]")].map((part) => [part.id, part.outerHTML]));

  async function renew() {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(REQUEST_MS) });
    if (!response.ok) return false;
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    for (const old of document.querySelectorAll("[data-live][id]")) {
      const next = fresh.getElementById(old.id);
      if (!next || next.outerHTML === served.get(old.id) || typingIn(old)) continue;
      served.set(old.id, next.outerHTML);
      old.replaceWith(next);
    }
    placeOnDrawings();
    document.dispatchEvent(new Event("kit:refreshed"));
    return true;
  }

  const typingIn = (element) => element.querySelector("textarea:focus, select:focus, input:focus:not([type=checkbox], [type=radio])");

  // The content security policy allows no style attributes, so positions are set here.
  function placeOnDrawings() {
    for (const element of document.querySelectorAll(".on-drawing [data-at]")) {
      const spot = element.closest(".on-drawing").querySelector(`[data-spot="${CSS.escape(element.dataset.at)}"]`);
      if (spot) Object.assign(element.style, { left: spot.dataset.left, top: spot.dataset.top });
    }
  }

  function toast(message, kind = "info") {
    document.querySelector(".toast")?.remove();
    const note = Object.assign(document.createElement("div"), { className: `banner toast ${kind}`, textContent: message });
    note.setAttribute("role", "alert");
    document.body.append(note);
    if (kind !== "fail") setTimeout(() => note.remove(), 4000);
    // A fault stays until the user does something else.
    addEventListener("pointerup", () => note.remove(), { once: true });
  }

  // A gloved finger often taps twice: a form that is on its way is not sent again.
  const sentAt = new WeakMap();
  addEventListener("submit", (event) => {
    if (event.defaultPrevented || event.target.method !== "post") return;
    if (event.timeStamp - (sentAt.get(event.target) ?? -Infinity) < 3000) event.preventDefault();
    else sentAt.set(event.target, event.timeStamp);
  });
  addEventListener("click", ({ target }) => {
    if (target.closest("[data-back]")) history.back();
    if (target.closest("[data-close], [data-open]")) target.closest("dialog")?.close();
    const opens = target.closest("[data-open]")?.dataset.open;
    if (opens) document.getElementById(opens).showModal();
  });
  // A field that the browser refuses must be on show for it to say why.
  addEventListener("invalid", ({ target }) => {
    target.closest("details")?.setAttribute("open", "");
    target.closest("dialog:not([open])")?.showModal();
  }, true);
  placeOnDrawings();

  return { t, post, events, refresh, toast };
})();
