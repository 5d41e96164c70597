// A workbench's work: sent to the server one action at a time, kept in the browser, and undone.

import { display, refusalIn } from "./frame.js";
import { keep, kept, ofWindow } from "./store.js";

const MOST_UNDOS = 100;
const MOST_UNDOS_KEPT = 10;
const RETRY_PAUSE = 2000; // ms
const blank = () => ({ work: {}, view: {}, file: null });

export class Work {
  #now = blank();
  #past = [];
  #future = [];
  #queue = Promise.resolve();
  #waiting = 0;
  #typedIn; // the control of the last change, so that one undo takes back a whole word
  // Actions that the server has not answered, oldest first. They wait through a stopped server and a reload.
  #unsent = [];
  #lastMade = 0;
  #lastAnswered = 0;
  #isDown = false;
  #retry;
  #refusal; // of an action, shown again if the actions behind it took it off the screen

  // `screen` has show(html), refuse(error) and mark({isBusy, canUndo, canRedo, isKept}).
  constructor(route, screen) {
    Object.assign(this, { route, screen });
  }

  restore() {
    const noted = ofWindow.get(`unsent ${this.route}`);
    return this.#inTurn(async () => {
      const [now, past, future, unsent = [], lastAnswered = 0] = (await kept(this.route)) ?? [blank(), [], []];
      [this.#now, this.#past, this.#future, this.#lastAnswered] = [now, past, future, lastAnswered];
      const earlier = (noted ?? unsent).filter(({ made }) => made > lastAnswered);
      this.#unsent.unshift(...earlier);
      await this.#catchUp(earlier.at(-1)?.made ?? 0);
      if (!this.#isDown) await this.#send(this.#now, {});
    }, { isLook: true });
  }

  // A `file` is kept if the work now stands on it. It does not wait for a stopped server: the user still has it.
  act(action, { file, control } = {}) {
    const entry = { action, made: this.#stamp(), asked: `${display()}` };
    if (file) return this.#whenCaughtUp(() => this.#apply(entry, file));
    // The control is left out of what is stored.
    this.#unsent.push(Object.defineProperty(entry, "control", { value: control }));
    this.#noteUnsent();
    return this.#inTurn(() => this.#catchUp(entry.made));
  }

  look(view) {
    return this.#whenCaughtUp(() => this.#send({ ...this.#now, view: { ...this.#now.view, ...view } }, {}), { isLook: true });
  }

  clear() {
    return this.#whenCaughtUp(async () => {
      const before = this.#now;
      if (await this.#send(blank(), {})) [this.#past, this.#future] = [[...this.#past, before], []];
      this.#typedIn = null;
    });
  }

  undo = () => this.#whenCaughtUp(() => this.#move(this.#past, this.#future));
  redo = () => this.#whenCaughtUp(() => this.#move(this.#future, this.#past));
  settled = () => this.#queue;

  // The address and options that ask for one of the work's files.
  question(format) {
    return this.#request(this.#now, {}, this.#now.file, `${display()}&format=${format}`);
  }

  #stamp() {
    return (this.#lastMade = Math.max(Date.now(), this.#lastMade + 1));
  }

  // At once, since the page may be closing.
  #noteUnsent() {
    ofWindow.set(`unsent ${this.route}`, this.#unsent);
  }

  #whenCaughtUp(step, how) {
    const made = this.#stamp();
    return this.#inTurn(async () => (await this.#catchUp(made)) && step(), how);
  }

  // Sends the actions that were made up to this time. False if the server is down.
  async #catchUp(until) {
    while (this.#unsent[0]?.made <= until) {
      await this.#apply(this.#unsent[0]);
      if (this.#isDown) return false;
      this.#lastAnswered = this.#unsent.shift().made;
    }
    return true;
  }

  async #apply({ action, asked, control }, file) {
    const before = this.#now;
    if (!(await this.#send(before, action, file, asked))) return;
    if (JSON.stringify(before.work) === JSON.stringify(this.#now.work) && !file) return;
    if (!control || control !== this.#typedIn) this.#past = [...this.#past, before].slice(-MOST_UNDOS);
    this.#future = [];
    this.#typedIn = control;
  }

  async #move(from, to) {
    const before = this.#now;
    if (!from.length || !(await this.#send({ ...from.at(-1), view: before.view }, {}))) return;
    from.pop();
    to.push(before);
    this.#typedIn = null;
  }

  #request({ work, view }, action, file, asked) {
    const body = new Blob([JSON.stringify({ work, view, action }), "\n", file ?? ""]);
    return [`/view/bench/${this.route}?${asked}`, { method: "POST", body }];
  }

  // `asked` has the units that the action was typed in.
  async #send(state, action, file = state.file, asked = display()) {
    const response = await fetch(...this.#request(state, action, file, asked)).catch(() => null);
    const reply = refusalIn(await response?.text().catch(() => ""));
    this.#isDown = Boolean(reply.error) && !reply.code;
    if (reply.error) {
      // The screen is drawn again, so that it shows what the work holds and not what was refused.
      const isStale = !action.do || !reply.code || !(await this.#send(state, {}));
      if (action.do && reply.code) this.#refusal = reply.error;
      return void this.screen.refuse(reply.error, { isStale });
    }
    this.#now = { work: reply.work, view: reply.view, file: !reply.work.file ? null : reply.work.file === action.name ? file : state.file };
    // An earlier picture would take back what was typed since.
    if (this.#waiting === 1 && this.#unsent.length <= 1) this.screen.show(reply.html);
    return true;
  }

  #inTurn(step, { isLook } = {}) {
    this.#waiting += 1;
    this.screen.mark({ isBusy: true });
    this.#queue = this.#queue.then(step).catch(reportError).then(async () => {
      const lately = (states) => states.slice(-MOST_UNDOS_KEPT);
      const held = [this.#now, lately(this.#past), lately(this.#future), this.#unsent, this.#lastAnswered];
      const isKept = await keep(this.route, held, { isChanged: !isLook });
      this.#noteUnsent();
      clearTimeout(this.#retry);
      if (this.#isDown) this.#retry = setTimeout(() => this.look({}), RETRY_PAUSE);
      this.#waiting -= 1;
      if (this.#refusal && !this.#waiting && !this.#isDown) {
        this.screen.refuse(this.#refusal, { isStale: false });
        this.#refusal = null;
      }
      this.screen.mark({ isBusy: this.#waiting > 0, canUndo: this.#past.length > 0, canRedo: this.#future.length > 0, isKept });
    });
    return this.#queue;
  }
}
