// The masthead's switches and links, and the messages that any tab may show.

import { ofBrowser, ofWindow } from "./store.js";

const [units, language, fault, spoken] = ["units", "language", "fault", "spoken"].map((id) =>
  document.getElementById(id),
);
const shown = { units: units.value, lang: language.value };
const address = new URLSearchParams(location.search);

// What every request and link carries. The address names a language only once one is chosen.
export function display() {
  return new URLSearchParams({ units: shown.units, ...(address.get("lang") && { lang: shown.lang }) });
}

// A change of units or language loads the page anew. `was` has the server convert the figures in the address.
function reloadWith(changes) {
  const asked = new URLSearchParams(location.search);
  if (changes.units) asked.set("was", shown.units);
  for (const [name, value] of Object.entries(changes)) {
    if (value) asked.set(name, value);
    else asked.delete(name);
  }
  location.replace(`?${asked}${location.hash}`);
}

const entriesOf = (values, wanted) => Object.fromEntries(Object.entries(values).filter(([name, value]) => wanted(name, value)));

// A fresh visit gets what was last chosen with the switches, unless the shop has changed that setting since.
const shop = JSON.parse(document.body.dataset.shop);
const shopBefore = ofBrowser.get("shop") ?? shop;
const chosen = entriesOf(ofBrowser.get("chosen") ?? {}, (name) => shop[name] === shopBefore[name]);
ofBrowser.set("chosen", chosen);
ofBrowser.set("shop", shop);
const missed = entriesOf(chosen, (name, value) => !address.has(name) && value !== shown[name]);
if (Object.keys(missed).length) await new Promise(() => reloadWith(missed)); // nothing more runs on this page

export function onSwitch(beforeLeaving) {
  async function leave(changes) {
    await beforeLeaving();
    // The control is switched with the arrow keys, so it gets the focus back.
    ofWindow.set("focus", document.activeElement.id);
    reloadWith(changes);
  }
  for (const [name, control] of Object.entries({ units, lang: language })) {
    control.addEventListener("change", () => {
      ofBrowser.set("chosen", { ...ofBrowser.get("chosen"), [name]: control.value });
      leave({ [name]: control.value });
    });
  }
  // Another window has found the shop's settings changed.
  addEventListener("storage", ({ key, newValue }) => {
    const changes = key === "shop" && newValue ? entriesOf(JSON.parse(newValue), (name, value) => value !== shop[name]) : {};
    if (Object.keys(changes).length) leave(changes);
  });
  document.getElementById(ofWindow.get("focus"))?.focus();
  ofWindow.set("focus", null);
}

// For a user who was asked whether to leave the page, and stayed.
export function resetSwitches() {
  [units.value, language.value] = [shown.units, shown.lang];
}

// Every form comes back as it was left. The tabs that take a job share one. A tab that `leaves` some of the job's
// fields behind only starts from the job, and has its own form once anything is changed there.
const links = [...document.querySelectorAll(".masthead nav a, nav.picks a")];
const here = links.find((link) => link.hasAttribute("aria-current"));
const shelfOf = ({ dataset, pathname }) => ("takesJob" in dataset && !dataset.leaves ? "job" : (dataset.tab ?? pathname));
const fieldsOf = (values) => entriesOf(values, (name) => !(name in shown));

function jobFor({ dataset }) {
  const job = ofWindow.get("job") ?? links.map((link) => link.dataset.leaves && ofWindow.get(shelfOf(link))).find(Boolean);
  return job && { values: entriesOf(job.values ?? {}, (name) => !dataset.leaves?.split(" ").includes(name)) };
}

function pointLinks() {
  for (const link of links) {
    const left = ofWindow.get(shelfOf(link)) ?? ("takesJob" in link.dataset && jobFor(link));
    if (!left?.values) continue;
    const was = left.values.units !== shown.units && { was: left.values.units };
    if (!("takesJob" in link.dataset)) link.pathname = left.pathname;
    link.search = new URLSearchParams({ ...fieldsOf(left.values), ...was, ...Object.fromEntries(display()) });
  }
}

export function keepInAddress(asked) {
  history.replaceState(null, "", `?${asked}`);
  const shelf = shelfOf(here);
  // This form has no say in the fields that it lacks, as "Choose a punch" lacks the part number.
  const lacked = shelf === "job" && entriesOf(fieldsOf(ofWindow.get(shelf)?.values ?? {}), (name) => !document.getElementsByName(name).length);
  const left = { pathname: location.pathname, values: { ...lacked, ...Object.fromEntries(asked) } };
  const asText = (values = {}) => `${Object.entries(fieldsOf(values)).sort()}`;
  const given = here.dataset.leaves && ofWindow.get("job") ? jobFor(here).values : {};
  const isUntouched = "takesJob" in here.dataset && asText(left.values) === asText(given);
  ofWindow.set(shelf, isUntouched ? null : left);
  ofWindow.set(location.pathname, left);
  pointLinks();
}

export function say(text) {
  spoken.textContent = text;
}

export function showFault(text) {
  if (fault.textContent !== text) fault.textContent = text; // or a screen reader would repeat it
  fault.hidden = !text;
}

export const showCannotHandOver = () => showFault(fault.dataset.noHandOver);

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

const more = document.getElementById("more");
for (const type of ["click", "focusin"]) addEventListener(type, ({ target }) => (more.open &&= more.contains(target)));
more.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  more.open = false;
  more.firstElementChild.focus();
});

pointLinks();
