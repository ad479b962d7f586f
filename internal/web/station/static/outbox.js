// Taps and typed values wait here, across reloads, until the station has them.
// Each keeps one key however often it is sent, so it is saved exactly once.
"use strict";

const outbox = (() => {
  const PREFIX = "aligntool.outbox.";
  const RETRY_MS = 2000;
  const waiters = new Map();
  let sending = Promise.resolve();
  let obstacle = "";
  let retry;

  // One storage item each: two tabs cannot overwrite each other's.
  const all = () => Object.keys(localStorage).filter((id) => id.startsWith(PREFIX)).sort().map((id) => JSON.parse(localStorage.getItem(id))).filter(Boolean);
  const waiting = () => all().filter((item) => !item.refused);
  const refused = () => all().filter((item) => item.refused);
  const changed = () => document.dispatchEvent(new Event("outbox:changed"));
  const store = (item) => localStorage.setItem(item.id, JSON.stringify(item));

  function remove(item) {
    localStorage.removeItem(item.id);
    waiters.delete(item.id);
    obstacle = "";
    changed();
  }

  // add resolves once the item is saved, and rejects if it is refused at once.
  function add(item) {
    // The order holds even if the tablet's clock is put back.
    item.order = Math.max(Date.now(), ...all().map((other) => other.order + 1));
    Object.assign(item, { at: Date.now(), id: PREFIX + String(item.order).padStart(16, "0") + item.body.key });
    try {
      store(item);
    } catch {
      return Promise.reject(new Error(kit.t("This tablet has no room to keep that: wait for the connection and try again.")));
    }
    changed();
    return new Promise((resolve, reject) => {
      waiters.set(item.id, { resolve, reject });
      flush();
    });
  }

  // flush sends what waits, in order, and resolves to whether all of it has gone.
  function flush() {
    return (sending = sending.then(async () => {
      let item;
      while ((item = waiting()[0]) && document.documentElement.dataset.link !== "down" && (await send(item)));
      if (item) {
        waiters.forEach((waiter) => (waiter.late = true));
        clearTimeout(retry);
        retry = setTimeout(flush, RETRY_MS);
      }
      return !item;
    }));
  }

  async function send(item) {
    store({ ...item, tried: true });
    const waiter = waiters.get(item.id);
    try {
      // A change that has waited names the state that it saw, so that it cannot replace newer work.
      const waited = item.tried || !waiter || waiter.late || Date.now() - item.at > RETRY_MS;
      await kit.post(item.url, waited && item.head ? { ...item.body, head: item.head } : item.body);
      document.dispatchEvent(new CustomEvent("outbox:saved", { detail: item }));
      waiter?.resolve();
    } catch (error) {
      if (error.status === 0 || error.status === 401 || error.status >= 500) {
        obstacle = error.status ? error.message : "";
        changed();
        return false;
      }
      // Once the user has gone on, a refusal stays on show until it is read.
      if (!waiter || waiter.late || waiting().length > 1) {
        store({ ...item, refused: error.message });
        changed();
        return true;
      }
      waiter.reject(error);
    }
    remove(item);
    return true;
  }

  addEventListener("storage", changed);
  return { add, remove, flush, waiting, refused, obstacle: () => obstacle };
})();
