// Work that outlasts a reload, in the browser's own database.
// Each window has its own, and a new window starts from the work that was changed last.

const MOST_WINDOWS = 8;
const windowId = sessionStorage.getItem("window") ?? `${Date.now()}-${Math.random()}`;
sessionStorage.setItem("window", windowId);

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

const opening = indexedDB.open("punch-advisor", 1);
opening.onupgradeneeded = () => opening.result.createObjectStore("work", { keyPath: "key" });
const database = done(opening);

async function newestFirst(tab) {
  const all = await done((await database).transaction("work").objectStore("work").getAll());
  return all.filter((each) => each.tab === tab).sort((first, second) => second.time - first.time);
}

// False if the browser has no room, or keeps nothing for this page.
export async function keep(tab, value) {
  try {
    const key = `${tab} ${windowId}`;
    const old = (await newestFirst(tab)).filter((each) => each.key !== key).slice(MOST_WINDOWS - 1);
    const change = (await database).transaction("work", "readwrite");
    for (const each of old) change.objectStore("work").delete(each.key);
    change.objectStore("work").put({ key, tab, time: Date.now(), value });
    await done(change);
    return true;
  } catch {
    return false;
  }
}

export async function kept(tab) {
  const all = await newestFirst(tab).catch(() => []);
  return (all.find((each) => each.key === `${tab} ${windowId}`) ?? all[0])?.value;
}
