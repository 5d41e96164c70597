// The form: its values, and the errors beside its fields.

export const form = document.getElementById("form");

const wrapperOf = (name) => [...form.querySelectorAll(".field")].find((each) => each.dataset.field === name);

export function query() {
  return new URLSearchParams([...new FormData(form)].filter(([, value]) => value.trim()));
}

export function isBlank() {
  return [...query().keys()].every((name) => name === "units" || name === "lang");
}

// A value that shapes the answer must not be out of sight.
export function unfoldFilled() {
  for (const name of query().keys()) unfold(wrapperOf(name));
}

function unfold(wrapper) {
  wrapper?.closest("details")?.setAttribute("open", "");
}

export function fill(values) {
  for (const [name, value] of Object.entries(values)) {
    const control = form.elements.namedItem(name); // `elements[name]` would not find "length"
    if (control.type === "checkbox") control.checked = Boolean(value);
    else control.value = value;
  }
  unfoldFilled();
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
  const filled = query();
  for (const wrapper of form.querySelectorAll(".field")) {
    const value = filled.get(wrapper.dataset.field) ?? "";
    wrapper.classList.toggle("blank", !value);
    wrapper.classList.toggle("has-unit", /\p{L}{2}|["″#㎜]/u.test(value));
  }
}
