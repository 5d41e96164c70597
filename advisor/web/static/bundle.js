// Several files that are sent as one body: a line that lists them, then their bytes.

import { readFile, showFault } from "./frame.js";
import { keep, kept } from "./store.js";

const MARK = "punch-files ";

function bundled(files) {
  const plan = files.find(({ role }) => role === "plan");
  const listed = JSON.stringify(files.map(({ role, name, body }) => [role, name, body.size]));
  return plan && { name: plan.name, body: new Blob([`${MARK}${listed}\n`, ...files.map(({ body }) => body)]) };
}

// Calls `taken` with {name, body} whenever the files change, or with nothing while there is no plan.
export async function takeBundle(tab, taken) {
  const clear = document.getElementById("clear-files");
  let files = (await kept(tab))?.files ?? [];

  function show() {
    for (const place of document.querySelectorAll("[data-role]")) {
      const own = files.filter(({ role }) => role === place.dataset.role);
      place.querySelector(".file-names").textContent = own.map(({ name }) => name).join(", ");
    }
    clear.hidden = !files.length;
    taken(bundled(files));
  }

  async function change(now) {
    files = now;
    await keep(tab, { files });
    show();
  }

  async function take(chosen, target) {
    const place = target.closest?.("[data-role]")?.dataset.role;
    const read = await Promise.all(chosen.map(readFile));
    const faulty = read.find(({ error }) => error);
    if (faulty) return showFault(faulty.error);
    let now = files;
    for (const file of read) {
      // Of several sheets, none is guessed to be the plan or a list.
      const role = /\.json$/i.test(file.name) || read.length > 1 ? "dies" : (place ?? "plan");
      const isReplaced = (old) => old.role === role && (role !== "dies" || old.name === file.name);
      now = [...now.filter((old) => !isReplaced(old)), { ...file, role }];
    }
    await change(now);
  }

  clear.addEventListener("click", () => change([]));
  addEventListener("change", async ({ target }) => {
    if (target.type !== "file") return;
    await take([...target.files], target);
    target.value = ""; // or choosing the same file again would do nothing
  });
  for (const type of ["dragover", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (type === "drop") take([...event.dataTransfer.files], event.target);
    });
  }
  show();
}
