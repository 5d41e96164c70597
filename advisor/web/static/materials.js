// The material's type-ahead, as an ARIA combobox. A workbench draws its field later, so the page listens for it.

import { display } from "./frame.js";
import { Latest } from "./latest.js";

const latest = new Latest();
const input = () => document.getElementById("material-field");
const list = () => document.getElementById("materials");
const active = () => list().querySelector("[aria-selected]");

function show(options) {
  list().innerHTML = options;
  list().hidden = !list().children.length;
  input().setAttribute("aria-expanded", !list().hidden);
  input().removeAttribute("aria-activedescendant");
}

function close() {
  latest.cancel();
  show("");
}

async function open() {
  const asked = display();
  asked.set("text", input().value);
  const reply = await latest.fetch(`/view/materials?${asked}`);
  if (reply) show(reply.status === 200 ? reply.text : "");
}

function move(step) {
  const options = [...list().children];
  const from = active() ? options.indexOf(active()) : Math.min(-step, 0);
  const next = options.at((from + step) % options.length);
  active()?.removeAttribute("aria-selected");
  next.setAttribute("aria-selected", "true");
  next.scrollIntoView({ block: "nearest" });
  input().setAttribute("aria-activedescendant", next.id);
}

export function suggestMaterials(chosen) {
  const on = (type, act) => addEventListener(type, (event) => event.target === input() && act(event));

  function choose(option) {
    input().value = option.dataset.value;
    close();
    chosen(input());
  }

  on("input", () => (input().value.trim() ? open() : close()));
  on("focusout", close);
  on("keydown", (event) => {
    if (event.isComposing) return; // these keys belong to the Japanese input method
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      if (list().hidden) open();
      else move(step);
    } else if (active() && (event.key === "Enter" || event.key === "Tab")) choose(active());
    else if (event.key === "Enter" || event.key === "Escape") close();
  });
  // This keeps the focus in the input.
  addEventListener("mousedown", (event) => event.target.closest("#materials") && event.preventDefault());
  addEventListener("click", ({ target }) => {
    const option = target.closest("#materials [role=option]");
    if (option) choose(option);
  });
}
