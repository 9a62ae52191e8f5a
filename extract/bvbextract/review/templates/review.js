for (const section of document.querySelectorAll("section")) {
  const pane = section.querySelector(".original");
  const numbers = (list) => (list ?? "").split(" ").filter(Boolean);
  let pinned = section.querySelector(".doubt[data-lights]");

  const light = (source) => {
    const wanted = numbers(source?.dataset.lights);
    for (const mark of pane.querySelectorAll(".mark")) {
      mark.classList.toggle("lit", numbers(mark.dataset.marks).some((number) => wanted.includes(number)));
    }
    for (const other of section.querySelectorAll("[data-lights]")) other.classList.toggle("active", other === source);
    const box = pane.querySelector(".lit")?.getBoundingClientRect();
    const frame = pane.getBoundingClientRect();
    const top = Math.max(frame.top, 0);
    const bottom = Math.min(frame.bottom, innerHeight);
    if (box && top < bottom && (box.top < top || box.bottom > bottom)) pane.scrollTop += box.top - (2 * top + bottom) / 3;
  };

  for (const source of section.querySelectorAll("[data-lights]")) {
    source.addEventListener("mouseenter", () => light(source));
    source.addEventListener("mouseleave", () => light(pinned));
    source.addEventListener("focusin", () => light((pinned = source)));
  }
  light(pinned);

  section.querySelector(".reason input")?.addEventListener("input", ({ target }) => {
    const reason = target.value.trim() || target.placeholder;
    for (const why of section.querySelectorAll(".why")) why.textContent = `'${reason.replaceAll("'", `'"'"'`)}'`;
  });

  for (const button of section.querySelectorAll(".command button")) {
    button.addEventListener("click", async () => {
      const code = button.previousElementSibling;
      getSelection().selectAllChildren(code);
      try {
        await navigator.clipboard.writeText(code.textContent);
        button.textContent = "Copied";
      } catch {
        button.textContent = "Ctrl-C";
      }
      setTimeout(() => (button.textContent = "Copy"), 2000);
    });
  }
}
