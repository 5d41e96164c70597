// A file that is dropped anywhere on the page, or chosen.

import { display, readFile, showCannotHandOver, showFault } from "./frame.js";
import { keep, kept } from "./store.js";

export const isOfDie = ({ name }) => /\.(dxf|dwg|step|stp|json)$/i.test(name);

// Opens the tab that can read this file, which finds it with `handedOver`.
export async function handOver(file) {
  if (file.error) return showFault(file.error);
  if (!(await keep("handed over", file))) return showCannotHandOver();
  location.assign(`${isOfDie(file) ? "/die" : "/file"}?${display()}#handed-over`);
}

export const handedOver = () => location.hash === "#handed-over" && kept("handed over");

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
