// Brings an element up to date with new HTML, and keeps the focus, the scrolling and what is being typed.

const isControl = (node) => ["INPUT", "SELECT", "TEXTAREA"].includes(node.nodeName);
const isAlike = (old, fresh) => old.nodeName === fresh.nodeName && (old.id ?? "") === (fresh.id ?? "");

// `isTyping` tells the controls whose value is newer than the HTML.
export function morph(element, html, isTyping) {
  const fresh = document.createElement("template");
  fresh.innerHTML = html; // escaped by the server's templates
  morphChildren(element, fresh.content, isTyping);
}

function morphChildren(parent, freshParent, isTyping) {
  // The spaces between rows and blocks would only throw the matching out of step.
  const fresh = [...freshParent.childNodes].filter((node) => node.nodeType !== Node.TEXT_NODE || node.data.trim());
  const ids = new Set(fresh.map((node) => node.id));
  for (const old of [...parent.children]) if (old.id && !ids.has(old.id)) old.remove();
  let next = parent.firstChild;
  for (const node of fresh) {
    let old = next;
    while (old && !isAlike(old, node) && (node.id || !old.id)) old = old.nextSibling;
    if (!old || !isAlike(old, node)) {
      parent.insertBefore(node, next);
      continue;
    }
    while (next !== old) next = drop(next);
    next = old.nextSibling;
    update(old, node, isTyping);
  }
  while (next) next = drop(next);
}

function drop(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function update(old, fresh, isTyping) {
  if (old.nodeType !== Node.ELEMENT_NODE) return void (old.data = fresh.data);
  if (old.role === "listbox") return; // the type-ahead's own
  const own = { DETAILS: ["open"], INPUT: ["aria-expanded", "aria-activedescendant"] }[old.nodeName] ?? [];
  const { value, checked } = isControl(old) && isTyping(old) ? old : fresh;
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !own.includes(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && (name === "open" || !own.includes(name))) old.setAttribute(name, value);
  }
  morphChildren(old, fresh, isTyping);
  if (!isControl(old) || old.type === "file") return;
  if (old.value !== value) old.value = value;
  if (old.checked !== checked) old.checked = checked;
}
