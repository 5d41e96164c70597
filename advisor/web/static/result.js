// The side of the page that holds the answer, or the reason why there is none.

import { clearErrors, showError } from "./form.js";
import { say, showFault } from "./frame.js";

const [result, answer, start, working] = ["result", "answer", "start", "working"].map((id) =>
  document.getElementById(id),
);

// What the user has unfolded stays so while they type.
const unfolded = new Set();
answer.addEventListener("click", ({ target }) => {
  const fold = target.closest("summary")?.parentElement;
  if (fold?.open) unfolded.delete(fold.id);
  else if (fold) unfolded.add(fold.id);
});

// From the first keystroke, the old answer is faded and cannot be copied or downloaded.
export function showWaiting() {
  result.setAttribute("aria-busy", "true");
  answer.inert = true;
  working.hidden = false;
}

function settle(html) {
  clearErrors();
  showFault("");
  answer.innerHTML = html; // escaped by the server's templates
  for (const fold of answer.querySelectorAll("details[id]")) fold.open ||= unfolded.has(fold.id);
  answer.inert = false;
  start.hidden = Boolean(html);
  working.hidden = true;
  result.setAttribute("aria-busy", "false");
}

export function showAnswer(html) {
  settle(html);
  say(answer.querySelector("h2")?.textContent ?? "");
}

export function showRefusal({ error, field, reason }) {
  settle("");
  if (showError(field, reason)) return say(reason);
  showFault(error);
  start.hidden = true;
}
