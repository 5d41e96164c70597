// The side of the page that holds the answer, or the reason why there is none.

import { clearErrors, showError } from "./form.js";

const [result, answer, start, fault, working, spoken] = [
  "result", "answer", "start", "fault", "working", "spoken",
].map((id) => document.getElementById(id));

// From the first keystroke, the old answer is faded and cannot be copied or downloaded.
export function showWaiting() {
  result.setAttribute("aria-busy", "true");
  answer.inert = true;
  working.hidden = false;
}

function settle(html) {
  clearErrors();
  answer.innerHTML = html; // escaped by the server's templates
  answer.inert = false;
  start.hidden = Boolean(html);
  fault.hidden = working.hidden = true;
  result.setAttribute("aria-busy", "false");
}

export function say(text) {
  spoken.textContent = text;
}

export function showAnswer(html) {
  settle(html);
  say(answer.querySelector("h2")?.textContent ?? "");
}

export function showFault(text) {
  Object.assign(fault, { hidden: false, textContent: text });
  start.hidden = true;
}

export function refusalIn(text) {
  try {
    return JSON.parse(text);
  } catch {
    return { error: fault.dataset.offline };
  }
}

export function showRefusal({ error, field, reason }) {
  settle("");
  if (showError(field, reason)) say(reason);
  else showFault(error);
}
