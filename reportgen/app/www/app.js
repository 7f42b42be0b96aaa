// What Shiny does not do for us: steps, buttons, sliders, uploads and downloads.

const byId = (id) => document.getElementById(id);

// Steps and tabs

function showStep() {
  const step = document.querySelector("#step input:checked").value;
  for (const part of document.querySelectorAll("[data-steps]")) {
    part.hidden = !part.dataset.steps.split(" ").includes(step);
  }
}

function goTo(step) {
  const radio = document.querySelector(`#step input[value=${step}]`);
  radio.click();
  radio.focus();
}

document.addEventListener("change", ({ target }) => {
  if (target.closest("#step")) {
    showStep();
    document.querySelector("body > aside").scrollTo(0, 0);
    scrollTo(0, 0);
  }
  if (target.closest("#step, .tabs")) document.querySelector("main").scrollTo(0, 0);
});
showStep();

// A sheet is as wide as a report's text, 468 points, and is scaled to the room that there is.

new ResizeObserver(([{ target, contentRect }]) => {
  target.style.setProperty("--zoom", Math.min(Math.max(contentRect.width / 624, 0.85), 1.38));
}).observe(document.querySelector("main"));

// Buttons

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.dataset.step) goTo(button.dataset.step);
  if (!button?.dataset.action) return;
  // Shiny holds back what was typed in the last quarter second, and the button must see it.
  $("input[type=number], input[type=text], textarea").each((_, box) => {
    const binding = $(box).data("shiny-input-binding");
    if (binding) Shiny.setInputValue(box.id, binding.getValue(box));
  });
  setTimeout(() => Shiny.setInputValue(button.dataset.action, button.value, { priority: "event" }));
});

// Sliders

const slider = Object.assign(new Shiny.InputBinding(), {
  find: (scope) => $(scope).find("input[type=range]"),
  getValue: (input) => input.valueAsNumber,
  getRatePolicy: () => ({ policy: "debounce", delay: 120 }),
  subscribe(input, send) {
    $(input).on("input.slider change.slider", ({ type }) => {
      input.previousElementSibling.value = input.value;
      send(type === "input");
    });
  },
  unsubscribe: (input) => $(input).off(".slider"),
});
Shiny.inputBindings.register(slider, "reportgen.slider");

// What is drawn again keeps the keyboard's place and its open folds. Hints go with their controls.

const unfolded = new Set();
document.addEventListener("click", ({ target }) => {
  if (!target.matches("summary")) return;
  const fold = target.parentNode;
  unfolded[fold.open ? "delete" : "add"](target.textContent);
  if (!fold.open) setTimeout(() => fold.scrollIntoView({ block: "nearest" }));
});
let focused = "";
document.addEventListener("focusin", ({ target }) => (focused = target.id));
document.addEventListener("pointerdown", () => (focused = ""));
new MutationObserver(() => {
  for (const title of document.querySelectorAll("summary")) {
    if (unfolded.has(title.textContent)) title.parentNode.open = true;
  }
  if (focused && document.activeElement === document.body) {
    byId(focused)?.focus({ preventScroll: true });
  }
  for (const hint of document.querySelectorAll(".field > .hint[id]")) {
    byId(hint.id.replace(/_hint$/, ""))?.setAttribute("aria-describedby", hint.id);
  }
}).observe(document.body, { childList: true, subtree: true });

// Files

const uploads = new Promise((resolve) => {
  Shiny.addCustomMessageHandler("uploads", (message) => resolve(message));
});

async function upload([file, ...others]) {
  const status = byId("upload_status");
  goTo("data");
  if (others.length) return (status.textContent = "Drop one file at a time.");
  status.textContent = `Sending ${file.name}…`;
  try {
    const address = `${(await uploads).address}?name=${encodeURIComponent(file.name)}`;
    const response = await fetch(address, { method: "POST", body: file });
    status.textContent = response.ok ? "" : await response.text();
    if (response.ok) $("#sample").val("").trigger("change");
  } catch {
    status.textContent = `${file.name} could not be sent. If it is open in Excel, close it.`;
  }
}

byId("file").addEventListener("change", async ({ target }) => {
  if (target.files.length) await upload(target.files);
  target.value = ""; // So that the same file, once corrected, can be chosen again.
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") upload(event.dataTransfer.files);
  });
}

Shiny.addCustomMessageHandler("download", ({ address }) => {
  Object.assign(document.createElement("a"), { href: address, download: "" }).click();
});

// The buttons stay in view far down a preview, but the word that a file failed is at the top.
new MutationObserver(() => byId("delivery").firstElementChild?.scrollIntoView({ block: "center" }))
  .observe(byId("delivery"), { childList: true });

// Leaving the page ends the visit, so it should not happen by accident.

document.addEventListener("click", ({ target }) => {
  target.closest(".sheet a:not([href^='#'])")?.setAttribute("target", "_blank");
});
addEventListener("beforeunload", (event) => {
  if (byId("subject").textContent && byId("lost").hidden) event.preventDefault();
});
$(document).on("shiny:disconnected", () => (byId("lost").hidden = false));
