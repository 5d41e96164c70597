// Asks the server whenever the form changes. Every word shown comes from the server's labels.

import { copy, download } from "./actions.js";
import { takeBundle } from "./bundle.js";
import { handOver, takeFiles } from "./drop.js";
import { dropOldSheet, fill, form, isBlank, markFields, query } from "./form.js";
import { keepInAddress, onSwitch, refusalIn, showFault } from "./frame.js";
import { Latest } from "./latest.js";
import { suggestMaterials } from "./materials.js";
import { showAnswer, showRefusal, showWaiting } from "./result.js";
import { keep, kept } from "./store.js";

const { tab } = document.body.dataset;
const takesFile = Boolean(document.getElementById("drop"));
const typingPause = takesFile ? 600 : 150; // ms
const latest = new Latest();
let file;

// The address and options that put the form's question to a route.
function question(path, more = {}) {
  const asked = query();
  for (const [name, value] of Object.entries(more)) asked.set(name, value);
  if (file) asked.set("name", file.name);
  if (file?.units) asked.set("file_units", file.units);
  return [`${path}?${asked}`, file ? { method: "POST", body: file.body } : {}];
}

async function ask(delay = 0) {
  latest.cancel();
  keepInAddress(query());
  markFields();
  if (takesFile ? !file : isBlank()) return showAnswer("");
  if (file?.error) return showRefusal(file);
  showWaiting();
  const reply = await latest.fetch(...question(`/view/${form.dataset.route}`), delay);
  if (reply?.status === 200) showAnswer(reply.text);
  else if (reply) showRefusal(refusalIn(reply.text));
}

function apply(values) {
  history.pushState(null, "", location.href); // so that Back undoes it
  fill(values);
  document.getElementById("result").focus();
  ask();
}

// A button that changes one of the shop's files. The reply takes its place.
async function post(button) {
  const [address, options] = question(button.dataset.post);
  button.disabled = true;
  const reply = await new Latest().fetch(address, { ...options, method: "POST" });
  button.disabled = false;
  showFault(reply.status === 200 ? "" : refusalIn(reply.text).error);
  if (reply.status === 200) (button.closest("[role=status]") ?? button).outerHTML = reply.text;
}

function useFile(taken) {
  file = taken;
  if (file) document.getElementById("file-name").textContent = file.name;
}

form.addEventListener("input", ({ target }) => {
  document.getElementById("converted")?.remove();
  dropOldSheet(target);
  if (target.type !== "file") ask(typingPause);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  ask();
});
addEventListener("popstate", () => {
  if (location.search !== `?${query()}`) location.reload();
});
onSwitch(() => {
  latest.cancel();
  showWaiting();
});

document.getElementById("answer").addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const data = button?.dataset ?? {};
  if (data.copy) copy(button);
  if (data.apply) apply(JSON.parse(data.apply));
  if (data.download) download(button, ...question(`/api/${form.dataset.route}`, { format: data.download }));
  if (data.post) post(button);
  if ("print" in data) print();
});

suggestMaterials((control) => {
  dropOldSheet(control);
  ask();
});
if (document.querySelector("[data-role]")) {
  await takeBundle(tab, (taken) => {
    file = taken;
    ask();
  });
} else if (takesFile) {
  takeFiles(async (taken) => {
    // Its bare numbers keep the units that it was opened in.
    useFile(taken && { ...taken, units: query().get("units") });
    await keep(tab, file);
    ask();
  });
  useFile(await kept(tab));
} else takeFiles(handOver);
ask();
