
// As bvbschemas/shell.py quotes a word.
const quoted = (text) => {
  if (!/[$`"“”„!\\]/.test(text)) return `"${text}"`;
  if (!("windows" in document.body.dataset)) return `'${text.replaceAll("'", `'"'"'`)}'`;
  return `"${text.replace(/[`"“”„]/g, "'").replace(/[$\\]/g, "$& ")}"`; // a reason may be respelled to suit both shells
};

for (const card of document.querySelectorAll(".card")) {
  card.querySelector(".reason input")?.addEventListener("input", ({ target }) => {
    for (const why of card.querySelectorAll(".why")) why.textContent = quoted(target.value.trim() || target.placeholder);
  });
}

for (const button of document.querySelectorAll(".command button")) {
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
