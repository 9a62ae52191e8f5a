// Pointing at a value or a doubt lights the place where it was read.
for (const card of document.querySelectorAll(".card")) {
  const pane = card.querySelector(".original");
  const numbers = (list) => (list ?? "").split(" ").filter(Boolean);
  let pinned = card.querySelector(".doubt[data-lights]");

  const light = (source) => {
    const wanted = numbers(source?.dataset.lights);
    for (const mark of pane.querySelectorAll(".mark")) {
      mark.classList.toggle("lit", numbers(mark.dataset.marks).some((number) => wanted.includes(number)));
    }
    for (const other of card.querySelectorAll("[data-lights]")) other.classList.toggle("active", other === source);
    const box = pane.querySelector(".lit")?.getBoundingClientRect();
    const frame = pane.getBoundingClientRect();
    const top = Math.max(frame.top, 0);
    const bottom = Math.min(frame.bottom, innerHeight);
    if (box && top < bottom && (box.top < top || box.bottom > bottom)) pane.scrollTop += box.top - (2 * top + bottom) / 3;
  };

  for (const source of card.querySelectorAll("[data-lights]")) {
    source.addEventListener("mouseenter", () => light(source));
    source.addEventListener("mouseleave", () => light(pinned));
    source.addEventListener("focusin", () => light((pinned = source)));
  }
  light(pinned);
}
