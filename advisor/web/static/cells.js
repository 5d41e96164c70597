// Enter and the up and down arrows move between a list's rows, as they do in Excel.

export function moveAmongCells(bench) {
  bench.addEventListener("keydown", (event) => {
    const { target, key } = event;
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: event.shiftKey ? -1 : 1 }[key];
    if (!step || event.isComposing || event.altKey || !target.matches("#cells input")) return;
    if (target.list && key !== "Enter") return; // the arrows choose among its words
    event.preventDefault();
    const column = [...bench.querySelectorAll("#cells input")].filter((each) => each.name === target.name);
    const next = column[column.indexOf(target) + step];
    next?.focus();
    next?.select();
  });
}
