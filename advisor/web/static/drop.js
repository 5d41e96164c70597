// A file that is dropped anywhere on the page, or chosen.

import { readFile } from "./frame.js";

// Calls `taken` with {name, body} or {name, error}, and with the control that chose it, if any.
export function takeFiles(taken) {
  let newest;

  async function take(file, picker) {
    if (!file) return;
    newest = file;
    const read = await readFile(file);
    if (picker) picker.value = ""; // or choosing the same file again would do nothing
    if (file === newest) taken(read, picker);
  }

  addEventListener("change", ({ target }) => target.type === "file" && take(target.files[0], target));
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files[0]);
    });
  }
}
