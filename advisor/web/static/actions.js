// Copying and downloading.

import { refusalIn, say, showFault } from "./frame.js";

export async function copy(button) {
  const source = document.getElementById(button.dataset.copy);
  try {
    await navigator.clipboard.writeText(source.textContent);
  } catch {
    // A page from another computer has no clipboard object.
    getSelection().selectAllChildren(source);
    if (!document.execCommand("copy")) return;
  }
  button.dataset.usual ??= button.textContent;
  button.textContent = button.dataset.done;
  say(button.dataset.done);
  setTimeout(() => (button.textContent = button.dataset.usual), 1500);
}

export async function download(button, address, options) {
  if (button.getAttribute("aria-busy") === "true") return;
  button.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(address, options);
    if (response.ok) save(await response.blob(), response.headers.get("Content-Disposition"));
    showFault(response.ok ? decodeURIComponent(response.headers.get("Punch-Notice") ?? "") : refusalIn(await response.text()).error);
  } catch {
    showFault(refusalIn("").error);
  }
  button.removeAttribute("aria-busy");
}

function save(blob, disposition) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = decodeURIComponent(disposition.split("''")[1]);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
