// A workbench's controls. The server says what each one does, in `data-act` or `data-view`.

import { copy, download } from "./actions.js";
import { moveAmongCells } from "./cells.js";
import { handedOver, handOver, isOfDie, takeFiles } from "./drop.js";
import { markFields, valueOf } from "./form.js";
import { display, keepInAddress, onSwitch, resetSwitches, say, showFault } from "./frame.js";
import { suggestMaterials } from "./materials.js";
import { morph } from "./morph.js";
import { Work } from "./work.js";

const TYPING_PAUSE = 200; // ms
const byId = (id) => document.getElementById(id);
const [main, bench] = [byId("result"), byId("bench")];
const { route } = main.dataset;
const isText = (control) => control.matches("input[type=text], textarea");
let typing; // the control whose value has not been sent yet
let pause;
let wouldBeLost = false;
let sentFrom; // the text control that was sent last, while it keeps the focus
let stay = {}; // one stay in a control, which one undo takes back. The next hole or row may reuse the control.

const work = new Work(route, {
  show(html) {
    const hadFocus = bench.contains(document.activeElement);
    const near = document.activeElement.closest("tbody, section, aside")?.id;
    morph(bench, html, (control) => control === typing || control === sentFrom);
    main.classList.remove("stale");
    showFault("");
    markFields();
    say(byId("summary")?.textContent ?? "");
    // The control has gone, as a remedy does once it is applied.
    if (hadFocus && !bench.contains(document.activeElement)) (byId(near)?.querySelector("button, input") ?? main).focus({ preventScroll: true });
    bench.dispatchEvent(new Event("drawn"));
  },
  refuse(error, { isStale }) {
    showFault(error);
    main.classList.toggle("stale", isStale || main.classList.contains("stale"));
  },
  mark({ isBusy, canUndo, canRedo, isKept }) {
    main.setAttribute("aria-busy", isBusy);
    if (isKept === undefined) return;
    byId("undo").setAttribute("aria-disabled", !canUndo);
    byId("redo").setAttribute("aria-disabled", !canRedo);
    byId("not-kept").hidden = isKept;
    wouldBeLost = canUndo && !isKept;
    if (!isBusy) byId("go")?.click();
  },
});

const actionOf = (control) => JSON.parse(control.closest("[data-act]").dataset.act);

function send(control) {
  clearTimeout(pause);
  typing = null;
  // A field is left as it is being typed. A cell is done with, and may show its value tidied.
  sentFrom = isText(control) && !("onCommit" in control.dataset) && control === document.activeElement ? control : null;
  const action = { ...actionOf(control), name: control.name, value: valueOf(control) };
  work.act(action, { control: sentFrom && stay });
}

function flush() {
  if (typing) send(typing);
  sentFrom = null;
  return work.settled();
}

bench.addEventListener("input", ({ target }) => {
  if (target.dataset.toggles) return void work.look({ [target.dataset.toggles]: target.checked ?? target.value });
  if (!target.name) return;
  if (typing !== target) flush();
  typing = target;
  markFields();
  clearTimeout(pause);
  // The arrow keys step through a closed list, and each step must not add a column.
  const isStepping = target.matches("select[data-on-commit]") && main.classList.contains("by-keys");
  if (!isText(target) && !isStepping) send(target);
  else if (!("onCommit" in target.dataset)) pause = setTimeout(send, TYPING_PAUSE, target);
});
bench.addEventListener("focusout", () => (flush(), (stay = {})));
addEventListener("pointerdown", () => main.classList.remove("by-keys"));
addEventListener("pagehide", flush);
addEventListener("beforeunload", (event) => {
  if (!wouldBeLost) return;
  event.preventDefault();
  resetSwitches();
});

async function press(button) {
  const data = button.dataset;
  const settled = flush();
  if (data.act) work.act(JSON.parse(data.act));
  if (data.view) work.look(JSON.parse(data.view)).then(() => byId(data.focus)?.focus());
  if (data.copy) copy(button);
  if ("print" in data) print();
  if (data.download) {
    await settled;
    download(button, ...work.question(data.download));
  }
}

bench.addEventListener("click", ({ target }) => {
  const button = target.closest("button, [role=button]");
  if (button) press(button);
});

addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (event.isComposing) return;
  main.classList.add("by-keys");
  if (key === "Enter" && target === typing && !target.matches("textarea")) send(target);
  if (["Enter", " "].includes(key) && target.matches("[role=button]")) {
    event.preventDefault();
    press(target);
  }
  if (key === "Escape" && target === typing && "onCommit" in target.dataset) {
    target.value = target.defaultValue ?? "";
    typing = null;
  }
  // By the key's place, which is the same on a Thai keyboard. Unsent text has the browser's own undo.
  if ((event.ctrlKey || event.metaKey) && ["KeyZ", "KeyY"].includes(event.code) && target !== typing) {
    event.preventDefault();
    flush();
    if (event.code === "KeyY" || event.shiftKey) work.redo();
    else work.undo();
  }
});

addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  const cell = event.target.closest?.("#cells input");
  const isOneValue = !/[\t\n]/.test(text.replace(/\r?\n$/, ""));
  if (route !== "list" || isOneValue || (!cell && event.target.closest?.("input, textarea"))) return;
  event.preventDefault();
  typing = null;
  work.act({ do: "paste", value: text, ...(cell && { row: actionOf(cell).row, name: cell.name }) });
});

async function open(file, picker) {
  if (!file) return;
  if (file.error) return showFault(file.error);
  if (route !== "die" && isOfDie(file)) return handOver(file);
  flush();
  const progress = /\.(dwg|step|stp)$/i.test(file.name) && byId("reading-file");
  if (progress) progress.hidden = false;
  await work.act({ do: picker?.dataset.opens ?? "open", name: file.name }, { file: file.body });
  if (progress) progress.hidden = true;
  bench.querySelector(".field.blank:has(.error:not([hidden])) [name]")?.focus();
}

byId("new").addEventListener("click", () => (flush(), work.clear()));
byId("undo").addEventListener("click", () => (flush(), work.undo()));
byId("redo").addEventListener("click", () => (flush(), work.redo()));
onSwitch(flush);
takeFiles(open);
suggestMaterials(send);
moveAmongCells(bench);
if (route === "die") {
  const { lightHoles, zoomAndPan } = await import("./plan.js");
  zoomAndPan(bench);
  lightHoles(bench);
}

// An address may fill in the form. It does so once, and the work holds the values from then on.
const given = [...new URLSearchParams(location.search)].filter(([name]) => !["units", "lang", "was"].includes(name));
const waiting = handedOver();
keepInAddress(display());
work.restore();
for (const [name, value] of given) work.act({ do: "set", name, value });
if (waiting) open(await waiting);
