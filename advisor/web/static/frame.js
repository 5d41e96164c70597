// The masthead's switches and links, and the messages that any tab may show.

const [units, language, fault, spoken] = ["units", "language", "fault", "spoken"].map((id) =>
  document.getElementById(id),
);
const shownUnits = units.value;
const named = new URLSearchParams(location.search).get("lang");

// What every request and link carries. The address names a language only once one is chosen.
export function display() {
  return new URLSearchParams({ units: shownUnits, ...(named && { lang: language.value }) });
}

// Each switch loads the page anew. `was` has the server convert the figures in the address.
export function onSwitch(beforeLeaving) {
  async function leave(changes) {
    await beforeLeaving();
    const asked = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) asked.set(name, value);
    // The control is switched with the arrow keys, so it gets the focus back.
    sessionStorage.setItem("focus", document.activeElement.id);
    location.replace(`?${asked}`);
  }
  units.addEventListener("change", () => leave({ units: units.value, was: shownUnits }));
  language.addEventListener("change", () => leave({ lang: language.value }));
  document.getElementById(sessionStorage.getItem("focus"))?.focus();
  sessionStorage.removeItem("focus");
}

// The tabs that take a job share one, and any other tab comes back as it was left.
const shelfOf = (link) => ("takesJob" in link.dataset ? "job" : link.dataset.tab);
const links = [...document.querySelectorAll(".masthead nav a")];
const here = links.find((link) => link.hasAttribute("aria-current"));

function pointLinks() {
  for (const link of links) {
    const left = JSON.parse(sessionStorage.getItem(shelfOf(link)));
    if (!left) continue;
    const asked = new URLSearchParams(left.search);
    if (asked.get("units") !== shownUnits) asked.set("was", asked.get("units"));
    asked.delete("lang");
    for (const [name, value] of display()) asked.set(name, value);
    if (shelfOf(link) !== "job") link.pathname = left.pathname;
    link.search = asked;
  }
}

export function keepInAddress(asked) {
  history.replaceState(null, "", `?${asked}`);
  sessionStorage.setItem(shelfOf(here), JSON.stringify({ pathname: location.pathname, search: `${asked}` }));
  pointLinks();
}

export function say(text) {
  spoken.textContent = text;
}

export function showFault(text) {
  Object.assign(fault, { hidden: !text, textContent: text });
}

export function refusalIn(text) {
  try {
    return JSON.parse(text);
  } catch {
    return { error: fault.dataset.offline };
  }
}

// The bytes are read at once, so that a download matches the answer even if the file is saved again meanwhile.
export async function readFile(file) {
  const { name } = file;
  if (file.size > Number(fault.dataset.limit)) return { name, error: fault.dataset.tooLarge };
  return file.arrayBuffer().then(
    (bytes) => ({ name, body: new Blob([bytes]) }),
    () => ({ name, error: fault.dataset.unreadable }),
  );
}

pointLinks();
