const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];
const page = document.body.dataset;
const POLL_MS = 1500;
const CLOSED = "The desk does not answer. If it was closed, start it again and open its new address.";

const alertWith = (text) => Object.assign($("#alert"), { textContent: text, hidden: !text });
const isTyping = () => document.activeElement.matches("input:not([type=radio]), select");

// Forms: a choice leads on to what it still needs, and typing in a choice picks it.
const showExamples = (select) => {
  const examples = select.selectedOptions[0].dataset.examples;
  $(".examples", select.parentElement).textContent = examples ? `like ${examples}` : "";
};
const choose = (radio) => {
  radio.checked = true;
  ($("select[name=field], input[name=value]", radio.parentElement) ?? radio.form.reason).focus();
};
for (const select of $$("select[name=field]")) {
  showExamples(select);
  select.addEventListener("change", () => showExamples(select));
}
for (const choice of $$(".choice")) {
  const radio = $("[type=radio]", choice);
  // Arrow keys send a click too, and must be free to go on to the next choice.
  choice.addEventListener("click", (event) => event.detail && !event.target.closest(".any-field") && setTimeout(choose, 0, radio));
  choice.addEventListener("input", () => (radio.checked = true));
}
for (const button of $$("button[data-field]")) {
  button.addEventListener("click", () => {
    const { elements } = $("#change form");
    $("#change").open = true;
    for (const name of ["field", "value", "number"]) if (elements[name]) elements[name].value = button.dataset[name];
    showExamples(elements.field);
    elements.value.select();
    $("#change").scrollIntoView({ block: "nearest" });
  });
}
let sent = false; // a second click would come from a page that the first has made stale
addEventListener("submit", (event) => (sent ? event.preventDefault() : (sent = true)));
addEventListener("pageshow", () => (sent = false));

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && isTyping()) {
    (document.activeElement.closest(".doubt[tabindex]") ?? document.body).focus();
    return isTyping() && document.activeElement.blur();
  }
  if (isTyping() || event.ctrlKey || event.metaKey || event.altKey) return;
  const doubt = document.activeElement.closest(".doubt") ?? $(".doubt");
  const radio = doubt && /^[1-9]$/.test(event.key) && $$("[type=radio]", doubt)[event.key - 1];
  const step = { j: 1, k: -1 }[event.key.toLowerCase()];
  if (radio) {
    event.preventDefault();
    choose(radio);
  } else if (step) {
    const sheets = $$("a.waiting");
    sheets[sheets.findIndex((each) => each.ariaCurrent) + step]?.click();
  }
});

// Files: dropped anywhere on the page, or chosen.
const send = async (files) => {
  const problems = [];
  let follow;
  for (const file of files) {
    try {
      if (file.size > page.mostBytes) throw new Error(`it is larger than the limit of ${page.mostBytes / 1e6} MB.`);
      const answer = await fetch(`${page.files}?${new URLSearchParams({ name: file.name })}`, { method: "POST", body: file });
      if (!answer.ok) {
        const said = new DOMParser().parseFromString(await answer.text(), "text/html");
        throw new Error(($("#problem", said) ?? said.body).textContent);
      }
      follow ??= await answer.json();
    } catch (error) {
      problems.push(`${file.name} was not taken: ${error instanceof TypeError ? "it cannot be sent. Is it a folder?" : error.message}`);
    }
  }
  alertWith(problems.join(" "));
  if (follow && !problems.length) location.assign(follow.follow);
};
for (const button of $$("[data-add]")) button.addEventListener("click", () => $("#files").click());
$("#files").addEventListener("change", ({ target }) => send([...target.files]));
const bringsFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!bringsFiles(event)) return;
  event.preventDefault();
  $("#dropping").hidden = false;
});
$("#dropping").addEventListener("dragleave", () => ($("#dropping").hidden = true));
addEventListener("drop", (event) => {
  if (!bringsFiles(event)) return;
  event.preventDefault();
  $("#dropping").hidden = true;
  send([...event.dataTransfer.files]);
});

// What others do shows by itself, but never under the hands of someone who is typing.
const poll = async () => {
  try {
    const now = await (await fetch(page.poll)).json();
    if ($("#alert").textContent === CLOSED) alertWith("");
    if (now.state !== page.state) {
      if ($("[data-live]") && !isTyping() && !sent) return location.reload();
      page.state = now.state;
      $("#queue").innerHTML = now.html; // from the server's own template, which escapes every text
      Object.assign($("#waiting"), { textContent: now.waiting, hidden: !now.waiting });
      $("#changed").hidden = sent || now.version === page.version;
    }
  } catch {
    if (!sent) alertWith(CLOSED);
  }
  setTimeout(poll, POLL_MS);
};
setTimeout(poll, POLL_MS);
