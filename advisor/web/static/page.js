// Asks the server whenever the form changes. Every word shown comes from the server's labels.

import { copy, download } from "./actions.js";
import { takeFiles } from "./drop.js";
import { fill, form, isBlank, markFields, query, unfoldFilled } from "./form.js";
import { Latest } from "./latest.js";
import { suggestMaterials } from "./materials.js";
import { refusalIn, showAnswer, showRefusal, showWaiting } from "./result.js";

const zone = document.getElementById("drop");
const material = document.getElementById("material-field");
const typingPause = zone ? 600 : 150; // ms
const latest = new Latest();
let file;

// The address and options that put the form's question to "view" or "api".
function question(prefix, more = {}) {
  const asked = query();
  const route = asked.get("kind") ?? form.dataset.route;
  asked.delete("kind");
  for (const [name, value] of Object.entries(more)) asked.set(name, value);
  if (file) asked.set("name", file.name);
  return [`/${prefix}/${route}?${asked}`, file ? { method: "POST", body: file.body } : {}];
}

function keepInAddress() {
  history.replaceState(null, "", `?${query()}`);
  for (const link of document.querySelectorAll("[data-takes-job]")) link.search = query();
  markFields();
}

async function ask(delay = 0) {
  latest.cancel();
  keepInAddress();
  if (zone ? !file : isBlank()) return showAnswer("");
  if (file?.error) return showRefusal(file);
  showWaiting();
  const reply = await latest.fetch(...question("view"), delay);
  if (reply?.status === 200) showAnswer(reply.text);
  else if (reply) showRefusal(refusalIn(reply.text));
}

function apply(values) {
  history.pushState(null, "", location.href); // so that Back undoes it
  fill(values);
  document.getElementById("result").focus();
  ask();
}

form.addEventListener("input", () => ask(typingPause));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  ask();
});
addEventListener("popstate", () => {
  if (location.search !== `?${query()}`) location.reload();
});

for (const setting of document.querySelectorAll("[data-reloads]")) {
  setting.addEventListener("change", () => {
    setting.name ||= "lang"; // the address names a language only once one is chosen
    latest.cancel();
    showWaiting();
    keepInAddress();
    location.reload();
  });
}

document.getElementById("answer").addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const data = button?.dataset ?? {};
  if (data.copy) copy(button);
  if (data.apply) apply(JSON.parse(data.apply));
  if (data.download) download(button, ...question("api", { format: data.download }));
  if ("print" in data) print();
});

if (material) suggestMaterials(material, ask);
if (zone) {
  takeFiles(zone, (taken) => {
    file = taken;
    ask();
  });
}
unfoldFilled();
ask();
