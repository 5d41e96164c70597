// A workbench's work: sent to the server one action at a time, kept in the browser, and undone.

import { display, refusalIn } from "./frame.js";
import { keep, kept } from "./store.js";

const MOST_UNDOS = 100;
const MOST_UNDOS_KEPT = 10;
const blank = () => ({ work: {}, view: {}, file: null });

export class Work {
  #now = blank();
  #past = [];
  #future = [];
  #queue = Promise.resolve();
  #waiting = 0;
  #typedIn; // the control of the last change, so that one undo takes back a whole word

  // `screen` has show(html), refuse(error) and mark({isBusy, canUndo, canRedo, isKept}).
  constructor(route, screen) {
    Object.assign(this, { route, screen });
  }

  restore() {
    return this.#inTurn(async () => {
      const saved = await kept(this.route);
      if (saved) [this.#now, this.#past, this.#future] = saved;
      await this.#send(this.#now, {});
    });
  }

  // A `file` is kept if the work now stands on it.
  act(action, { file, control } = {}) {
    return this.#inTurn(async () => {
      const before = this.#now;
      if (!(await this.#send(before, action, file))) return;
      if (JSON.stringify(before.work) === JSON.stringify(this.#now.work) && !file) return;
      if (!control || control !== this.#typedIn) this.#past = [...this.#past, before].slice(-MOST_UNDOS);
      this.#future = [];
      this.#typedIn = control;
    });
  }

  look(view) {
    return this.#inTurn(() => this.#send({ ...this.#now, view: { ...this.#now.view, ...view } }, {}));
  }

  clear() {
    return this.#inTurn(async () => {
      const before = this.#now;
      if (await this.#send(blank(), {})) [this.#past, this.#future] = [[...this.#past, before], []];
      this.#typedIn = null;
    });
  }

  undo = () => this.#inTurn(() => this.#move(this.#past, this.#future));
  redo = () => this.#inTurn(() => this.#move(this.#future, this.#past));
  settled = () => this.#queue;

  // The address and options that ask for one of the work's files.
  question(format) {
    return this.#request(this.#now, {}, this.#now.file, { format });
  }

  async #move(from, to) {
    const before = this.#now;
    if (!from.length || !(await this.#send({ ...from.at(-1), view: before.view }, {}))) return;
    from.pop();
    to.push(before);
    this.#typedIn = null;
  }

  #request({ work, view }, action, file, more = {}) {
    const body = new Blob([JSON.stringify({ work, view, action }), "\n", file ?? ""]);
    const asked = new URLSearchParams([...display(), ...Object.entries(more)]);
    return [`/view/bench/${this.route}?${asked}`, { method: "POST", body }];
  }

  async #send(state, action, file = state.file) {
    let reply;
    try {
      const response = await fetch(...this.#request(state, action, file));
      reply = refusalIn(await response.text());
    } catch {
      reply = refusalIn("");
    }
    if (reply.error) {
      // The screen is drawn again, so that it shows what the work holds and not what was refused.
      const isStale = !action.do || !reply.code || !(await this.#send(state, {}));
      return void this.screen.refuse(reply.error, { isStale });
    }
    this.#now = { work: reply.work, view: reply.view, file: !reply.work.file ? null : reply.work.file === action.name ? file : state.file };
    // An earlier picture would take back what was typed since.
    if (this.#waiting === 1) this.screen.show(reply.html);
    return true;
  }

  #inTurn(step) {
    this.#waiting += 1;
    this.screen.mark({ isBusy: true });
    this.#queue = this.#queue.then(step).catch(reportError).then(async () => {
      const lately = (states) => states.slice(-MOST_UNDOS_KEPT);
      const isKept = await keep(this.route, [this.#now, lately(this.#past), lately(this.#future)]);
      this.#waiting -= 1;
      this.screen.mark({ isBusy: this.#waiting > 0, canUndo: this.#past.length > 0, canRedo: this.#future.length > 0, isKept });
    });
    return this.#queue;
  }
}
