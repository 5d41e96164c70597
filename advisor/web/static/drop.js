// The file of the file tab: dropped anywhere on the page, or chosen.

import { form } from "./form.js";

// Calls `taken` with {name, body}, or {name, error}. The bytes are read at once,
// so that a download matches the results shown even if the file is saved again meanwhile.
export function takeFiles(zone, taken) {
  const picker = zone.querySelector("input");
  const kind = form.elements.namedItem("kind");
  let picked = kind.value; // by the user; a drawing overrules it for that file alone
  let newest;

  async function take(file) {
    if (!file) return;
    newest = file;
    const { name } = file;
    let read = { name, error: zone.dataset.tooLarge };
    if (file.size <= Number(zone.dataset.limit)) {
      read = await file.arrayBuffer().then(
        (bytes) => ({ name, body: new Blob([bytes]) }),
        () => ({ name, error: zone.dataset.unreadable }),
      );
    }
    if (file !== newest) return;
    document.getElementById("file-name").textContent = name;
    if (/\.(dxf|dwg)$/i.test(name)) kind.value = "die";
    else kind.value = picked;
    picker.value = ""; // or choosing the same file again would do nothing
    showFields();
    taken(read);
  }

  function showFields() {
    const only = JSON.parse(zone.dataset.only);
    for (const wrapper of form.querySelectorAll(".field")) {
      wrapper.hidden = only[wrapper.dataset.field]?.includes(kind.value) === false;
      wrapper.querySelector("[name]").disabled = wrapper.hidden;
    }
  }

  showFields();
  for (const radio of kind) {
    radio.addEventListener("click", () => (picked = radio.value));
    radio.addEventListener("input", showFields);
  }
  picker.addEventListener("input", (event) => event.stopPropagation());
  picker.addEventListener("change", () => take(picker.files[0]));
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files[0]);
    });
  }
}
