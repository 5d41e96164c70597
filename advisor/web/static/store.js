// What outlasts a reload. Any of it may fail: the browser can be full, or told to keep nothing.
// Each window has its own work. A duplicate starts from its original's, and a new one from what was changed last.

const ALWAYS_KEPT = 8; // of each tab, the work that was changed last
const OTHERS_KEPT_FOR = 30 * 24 * 3600 * 1000; // ms since its window last showed it

function notesIn(storage) {
  return {
    get(key) {
      try {
        return JSON.parse(window[storage].getItem(key));
      } catch {
        return null;
      }
    },
    set(key, value) {
      try {
        window[storage].setItem(key, JSON.stringify(value));
      } catch {
        // The page works without its notes.
      }
    },
  };
}

export const ofWindow = notesIn("sessionStorage");
export const ofBrowser = notesIn("localStorage");

// This window's name, then those that it was copied from. A duplicate gets the notes of a page that is still open.
const names = ofWindow.get("windows") ?? [];
if (!names.length || ofWindow.get("is open")) names.unshift(`${Date.now()}-${Math.random()}`);
ofWindow.set("windows", names);
ofWindow.set("is open", true);
addEventListener("pagehide", () => ofWindow.set("is open", false));
// Back may bring a page out of the browser's memory, with work that is older than what is kept.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

let database;
const changedAt = {}; // for each tab

async function shelf(mode) {
  if (!database) {
    const opening = indexedDB.open("punch-advisor", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("work", { keyPath: "key" });
    database = done(opening);
  }
  return (await database).transaction("work", mode).objectStore("work");
}

// False if it could not be kept. Work that was only looked at does not become the newest.
export async function keep(tab, value, { isChanged = true } = {}) {
  if (isChanged) changedAt[tab] = Date.now();
  try {
    const store = await shelf("readwrite");
    store.put({ key: `${tab} ${names[0]}`, tab, time: changedAt[tab] ?? 0, seen: Date.now(), value });
    await done(store.transaction);
    return true;
  } catch {
    return false;
  }
}

export async function kept(tab) {
  try {
    const store = await shelf("readwrite");
    const all = (await done(store.getAll())).filter((each) => each.tab === tab);
    all.sort((first, second) => second.time - first.time);
    const found = names.map((name) => all.find(({ key }) => key === `${tab} ${name}`)).find(Boolean) ?? all[0];
    for (const each of all.slice(ALWAYS_KEPT)) {
      if (each !== found && Date.now() - (each.seen ?? each.time) > OTHERS_KEPT_FOR) store.delete(each.key);
    }
    changedAt[tab] = found?.time;
    return found?.value;
  } catch {
    return undefined;
  }
}
