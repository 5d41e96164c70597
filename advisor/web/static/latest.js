// Requests of which only the newest counts.

export class Latest {
  #controller = new AbortController();

  // Whatever is under way or waiting is now out of date.
  cancel() {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  // {status, text}, with status 0 if the server is gone; or null if it was cancelled meanwhile.
  async fetch(address, options = {}, delay = 0) {
    this.cancel();
    const { signal } = this.#controller;
    await new Promise((resume) => setTimeout(resume, delay));
    let reply;
    try {
      const response = await fetch(address, { ...options, signal });
      reply = { status: response.status, text: await response.text() };
    } catch {
      reply = { status: 0, text: "" };
    }
    return signal.aborted ? null : reply;
  }
}
