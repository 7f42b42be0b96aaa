// The page holds no state. It tells the app what she does, and shows what the app draws.

const byId = (id) => document.getElementById(id);
const main = document.querySelector("main");
let said = 0; // How many actions have been sent.
let typing = null; // The box that holds something not yet sent.
let resting = null; // The slider or date that is sent after a pause, or before anything else.
let place = {};
let uploads;
let isMoving = false; // Whether the keyboard should follow to the next screen.

// Telling

function sendResting() {
  if (resting) send(resting);
}

function act(id, value) {
  sendResting();
  Shiny.setInputValue("act", { id, value, number: ++said }, { priority: "event" });
}

function send(control) {
  const ticked = [...control.querySelectorAll("input:checked")].map((box) => box.value);
  const values = { switch: control.checked, radios: ticked[0], several: ticked };
  if (typing === control) typing = null;
  if (resting === control) resting = null;
  act(control.id, values[control.dataset.act] ?? control.value);
}

let pause;
document.addEventListener("input", ({ target }) => {
  if (target.matches("input[data-act=text], textarea[data-act], [type=range], [type=date]")) typing = target;
  if (target.type === "range") target.previousElementSibling.value = target.value;
});
document.addEventListener("change", ({ target }) => {
  const control = target.closest("[data-act]");
  if (resting !== control) sendResting();
  if (target.type === "file") upload([...target.files], target.id).then(() => (target.value = ""));
  else if (control?.matches("[type=range], [type=date]")) {
    // These change at every key, and one step should undo it all.
    resting = control;
    clearTimeout(pause);
    pause = setTimeout(sendResting, 150);
  } else if (control) send(control);
});
document.addEventListener("focusout", ({ target }) => {
  if (typing === target && target.type !== "range") typing = null;
});
document.addEventListener("click", ({ target }) => {
  const button = target.closest("button[data-act]");
  const bar = target.closest("[data-cell]");
  if (bar) act(bar.closest(".plot").id, bar.dataset.cell);
  target.closest(".sheet a:not([href^='#'])")?.setAttribute("target", "_blank");
  if (!button || (button.dataset.confirm && !confirm(button.dataset.confirm))) return;
  if (typing) send(typing);
  isMoving = "moves" in button.dataset;
  act(button.id, null);
});
document.addEventListener("submit", (event) => {
  event.preventDefault();
  act(event.target.getAttribute("id"), Object.fromEntries(new FormData(event.target)));
});
document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
  if (typing || event.target.closest("form")) return; // There it undoes her typing.
  event.preventDefault();
  byId(key === "y" || event.shiftKey ? "redo" : "undo")?.click();
});

// Showing. Elements are changed in place, so that focus, typing and open folds stay.

function morph(old, fresh) {
  const named = new Map([...old.children].map((child) => [child.getAttribute("id"), child]));
  let at = old.firstChild;
  for (const wanted of [...fresh.childNodes]) {
    const id = wanted.getAttribute?.("id");
    let kept = id ? named.get(id) : at && !at.getAttribute?.("id") ? at : null;
    if (kept?.nodeName !== wanted.nodeName) kept = null;
    if (kept && id && kept.contains(document.activeElement)) {
      // Moving it would take away its focus, so what stands before it is moved instead.
      while (at !== kept) at = (old.append((at = at.nextSibling).previousSibling), at);
    }
    if (kept && kept === at) at = at.nextSibling;
    else old.insertBefore(kept ?? wanted, at);
    if (kept) update(kept, wanted);
  }
  while (at) {
    const next = at.nextSibling;
    at.remove();
    at = next;
  }
}

function update(old, fresh) {
  if (!old.attributes) return old.nodeValue !== fresh.nodeValue && (old.nodeValue = fresh.nodeValue);
  if (old.isEqualNode(fresh)) return;
  if (old.matches("details")) {
    // The app opens a fold when it has something to show there, and only she closes one.
    const opens = fresh.open && !old.wasOpened;
    old.wasOpened = fresh.open;
    fresh.open = old.open || opens;
  }
  for (const { name } of [...old.attributes]) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if ("whole" in fresh.dataset) old.replaceChildren(...fresh.childNodes);
  else morph(old, fresh);
}

function showValues() {
  for (const box of document.querySelectorAll(":is(input, textarea, select)[data-act], [data-act] input")) {
    if (box === typing || box === resting) continue;
    if (box.matches("select")) box.selectedIndex = Math.max([...box.options].findIndex((o) => o.defaultSelected), 0);
    else if (box.matches("[type=checkbox], [type=radio]")) box.checked = box.defaultChecked;
    else if (box.value !== box.defaultValue) box.value = box.defaultValue;
  }
}

Shiny.addCustomMessageHandler("draw", (message) => {
  const hasMoved = JSON.stringify(message.place) !== JSON.stringify(place);
  const focused = document.activeElement;
  ({ place, uploads } = message);
  for (const [id, html] of Object.entries(message.parts)) {
    byId(id).ariaBusy = html === null;
    if (html === null && !hasMoved) continue;
    morph(byId(id), Object.assign(document.createElement("template"), { innerHTML: html ?? "" }).content);
  }
  if (message.heard === said) showValues();
  if (hasMoved) {
    sessionStorage.place = JSON.stringify(place);
    localStorage.project = place.project ?? "";
    for (const part of [main, byId("side"), window]) part.scrollTo(0, 0);
  }
  if (message.parts.news) main.scrollTo(0, 0);
  if (!focused.isConnected) (byId(focused.id) ?? main).focus({ preventScroll: true });
  if (isMoving && hasMoved) main.focus({ preventScroll: true });
  if (hasMoved) isMoving = false;
  for (const box of document.querySelectorAll("[data-focus]")) {
    if (box.wasFocused) continue;
    box.wasFocused = box.closest("details").open = true;
    box.focus();
  }
  for (const href of message.downloads) {
    Object.assign(document.createElement("a"), { href, download: "" }).click();
  }
});

// A sheet is as wide as a report's text, 468 points, and is scaled to the room that there is.

new ResizeObserver(([{ contentRect }]) => {
  main.style.setProperty("--zoom", Math.min(Math.max(contentRect.width / 624, 0.85), 1.38));
}).observe(main);

// Files

async function upload(files, control) {
  const status = byId("upload_status");
  for (const file of files) {
    const query = new URLSearchParams({ name: file.name, control });
    if (file === files[0]) query.set("first", "");
    if (file !== files.at(-1)) query.set("more", "");
    status.textContent = file.size > 1e6 ? `Sending ${file.name}…` : "";
    try {
      const response = await fetch(`${uploads}?${query}`, { method: "POST", body: file });
      if (!response.ok) return (status.textContent = await response.text());
    } catch {
      return (status.textContent = `${file.name} could not be sent. If it is open in Excel, close it.`);
    }
  }
  status.textContent = "";
}

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") upload([...event.dataTransfer.files], "file");
  });
}
document.addEventListener("pointerdown", () => (byId("upload_status").textContent = ""));

// Coming back

$(document).on("shiny:sessioninitialized", () => {
  const bytes = crypto.getRandomValues(new Uint8Array(24));
  localStorage.visitor ??= [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const here = sessionStorage.place ? { ...JSON.parse(sessionStorage.place), is_reload: true } : {};
  const hello = { visitor: localStorage.visitor, project: localStorage.project, ...here };
  Shiny.setInputValue("hello", hello, { priority: "event" });
});
$(document).on("shiny:disconnected", () => {
  byId("lost").hidden = false;
  // Nothing more can be saved, so nothing more can be typed. What is unsent can still be copied.
  for (const box of document.querySelectorAll("input, textarea, select, button")) {
    box[box.matches("textarea, [type=text]") ? "readOnly" : "disabled"] = true;
  }
  if (typing) return byId("lost").append(" Copy what you were typing, then reload.");
  setInterval(() => fetch("icon.svg", { cache: "no-store" }).then((r) => r.ok && location.reload(), () => {}), 2000);
});
addEventListener("beforeunload", (event) => typing && event.preventDefault());
