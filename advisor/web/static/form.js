// The form: its values, and the errors beside its fields.

import { display } from "./frame.js";

export const form = document.getElementById("form");

// A word, a sign, one letter at the end as in "2 m", or a fraction, which is inches.
const OWN_UNIT = /\p{L}{2}|["″#㎜°]|\d ?\p{L}$|(?<![\d.,+-])(\d+-)?\d+\/(2|4|8|16|32|64)(?![\d.,])/u;

const wrapperOf = (name) => [...form.querySelectorAll(".field")].find((each) => each.dataset.field === name);

// A converted figure is rounded, so its exact value stands for it until it is edited.
export function valueOf(control) {
  if (control.type === "checkbox") return control.checked ? control.value : "";
  return (control.value === control.defaultValue && control.dataset.exact) || control.value;
}

export function query() {
  const values = [...form.querySelectorAll("[name]")].map((control) => [control.name, valueOf(control)]);
  return new URLSearchParams([...values.filter(([, value]) => value.trim()), ...display()]);
}

export function isBlank() {
  return [...query().keys()].every((name) => name === "units" || name === "lang");
}

function unfold(wrapper) {
  wrapper?.closest("details")?.setAttribute("open", "");
}

export function fill(values) {
  for (const [name, value] of Object.entries(values)) {
    const control = form.elements.namedItem(name); // `elements[name]` would not find "length"
    if (control.type === "checkbox") control.checked = value === "yes";
    else control.value = value;
    delete control.dataset.exact;
    unfold(control);
  }
}

export function clearErrors() {
  for (const error of form.querySelectorAll(".error")) Object.assign(error, { hidden: true, textContent: "" });
  for (const control of form.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
}

// False if the form shows no such field. One that is merely not filled in yet is not marked as wrong.
export function showError(name, text) {
  const wrapper = wrapperOf(name);
  if (!wrapper || wrapper.hidden) return false;
  const control = wrapper.querySelector("[name]");
  if (control.value.trim()) control.setAttribute("aria-invalid", "true");
  Object.assign(wrapper.querySelector(".error"), { hidden: false, textContent: text });
  unfold(wrapper);
  return true;
}

// A blank field is not printed, and a value with a unit of its own is not shown with ours.
export function markFields() {
  for (const wrapper of document.querySelectorAll(".field")) {
    const control = wrapper.querySelector("[name]");
    wrapper.classList.toggle("blank", !valueOf(control).trim());
    wrapper.classList.toggle("has-unit", OWN_UNIT.test(control.value));
    wrapper.classList.toggle("edited", valueOf(control) !== control.dataset.exact);
  }
}

// A strength or a temper belongs to the material that stood in the form with it, and goes when that changes.
const material = form?.elements.namedItem("material");
const materialNow = () => material?.value.trim().toLowerCase();
let settledMaterial = materialNow();
form?.addEventListener("focusout", () => (settledMaterial = materialNow()));

export function dropOldSheet(edited) {
  const notice = document.getElementById("old-sheet");
  if (edited !== material) notice.hidden = true;
  if (edited !== material || !settledMaterial || settledMaterial === materialNow()) return;
  const stale = ["temper", "shear", "tensile"].map((name) => form.elements.namedItem(name)).filter((each) => each?.value.trim());
  if (!stale.length) return;
  fill(Object.fromEntries(stale.map(({ name }) => [name, ""])));
  const names = stale.map(({ labels }) => labels[0].textContent).join(", ");
  Object.assign(notice, { hidden: false, textContent: notice.dataset.text.replace("{names}", names) });
}
