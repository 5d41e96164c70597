// The die's plan: zoomed with the buttons or Ctrl and the wheel, dragged, and walked with the arrow keys.

const MOST_ZOOM = 60;
const MOST_ENLARGED_LABELS = 60;
const DIRECTIONS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowDown: [0, 1], ArrowUp: [0, -1] };

export function zoomAndPan(bench) {
  const plan = () => document.getElementById("plan");
  let whole; // the viewBox that the server drew
  let shown; // {x, y, width, height}, while zoomed in
  let drag;

  function show(box) {
    shown = box;
    plan().setAttribute("viewBox", box ? [box.x, box.y, box.width, box.height].join(" ") : whole);
    plan().classList.toggle("zoomed", Boolean(box));
    // Labels keep a size that can be read, unless so many would then cover the holes.
    const labels = document.getElementById("labels");
    const [drawn, pixel] = [Number(labels.getAttribute("font-size")), 1 / plan().getScreenCTM().a];
    const least = labels.children.length <= MOST_ENLARGED_LABELS ? 10 * pixel : 0;
    labels.style.fontSize = `${Math.min(Math.max(drawn, least), 14 * pixel)}px`;
  }

  const pointAt = (x, y) => new DOMPoint(x, y).matrixTransform(plan().getScreenCTM().inverse());
  const centreOf = (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  };

  function zoom(factor, [left, top] = centreOf(plan())) {
    const { x, y, width, height } = plan().viewBox.baseVal;
    const [wholeWidth, fixed] = [Number(whole.split(" ")[2]), pointAt(left, top)];
    if (width / factor >= wholeWidth * 0.999) return show(null);
    if (width / factor < wholeWidth / MOST_ZOOM) return;
    const towards = (from, to) => to + (from - to) / factor;
    show({ x: towards(x, fixed.x), y: towards(y, fixed.y), width: width / factor, height: height / factor });
  }

  function pan(from, to) {
    const [start, end] = [pointAt(...from), pointAt(...to)];
    show({ ...shown, x: shown.x + start.x - end.x, y: shown.y + start.y - end.y });
  }

  // The nearest hole in that direction, and one straight ahead before one to the side.
  function neighbour(hole, [across, down]) {
    const [x, y] = centreOf(hole);
    const cost = (other) => {
      const [dx, dy] = centreOf(other).map((value, axis) => value - [x, y][axis]);
      const [ahead, aside] = [dx * across + dy * down, Math.abs(dx * down - dy * across)];
      return ahead > 0.5 ? ahead + 3 * aside : Infinity;
    };
    const ranked = [...plan().querySelectorAll(".hole")].map((other) => [cost(other), other]);
    return ranked.filter(([each]) => each < Infinity).sort((first, second) => first[0] - second[0])[0]?.[1];
  }

  bench.addEventListener("drawn", () => {
    if (!plan()) return;
    const drawn = plan().getAttribute("viewBox");
    const isSame = drawn === whole;
    whole = drawn;
    show(isSame ? shown : null);
  });
  bench.addEventListener("click", ({ target }) => {
    if (target.dataset.zoom) zoom(Number(target.dataset.zoom));
  });
  bench.addEventListener("wheel", (event) => {
    if (!event.ctrlKey || !event.target.closest("#plan")) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.25 : 0.8, [event.clientX, event.clientY]);
  }, { passive: false });
  bench.addEventListener("pointerdown", ({ target, clientX, clientY }) => {
    drag = shown && target.closest("#plan") ? [clientX, clientY] : null;
  });
  addEventListener("pointermove", ({ buttons, clientX, clientY }) => {
    if (!buttons || !shown) drag = null;
    if (drag) pan(drag, (drag = [clientX, clientY]));
  });
  bench.addEventListener("keydown", (event) => {
    if (!(event.key in DIRECTIONS) || !event.target.matches(".hole")) return;
    event.preventDefault();
    const next = neighbour(event.target, DIRECTIONS[event.key]);
    next?.focus();
    if (next && shown) pan(centreOf(next), centreOf(plan()));
  });
}

// A line of the order, or a decision, shows its holes while it is pointed at or has the focus.
export function lightHoles(bench) {
  for (const type of ["pointerover", "focusin"]) {
    bench.addEventListener(type, ({ target }) => {
      const named = JSON.parse(target.closest("[data-holes]")?.dataset.holes ?? "[]");
      for (const hole of bench.querySelectorAll(".hole")) hole.classList.toggle("lit", named.includes(JSON.parse(hole.dataset.view).hole));
    });
  }
}
