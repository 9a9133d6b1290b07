// What a page does by itself: follow the files, keep unsent entries, zoom, and take a dropped file.
// All that is shown or calculated comes from the server.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const body = document.body;
let isLeaving = false;

function remembered(key) {
  return JSON.parse(sessionStorage.getItem(key));
}

function remember(key, value) {
  if (value === null) sessionStorage.removeItem(key);
  else sessionStorage.setItem(key, JSON.stringify(value));
}

function remark(lines, { keep = false } = {}) {
  const box = document.getElementById("remarks");
  box.textContent = [...(keep && !box.hidden ? [box.textContent] : []), ...lines].join("\n");
  box.hidden = false;
}

// A draft is what was typed into a form and not saved. It outlasts a reload, is always marked, and holds only
// as long as the stored values from which its form was made.

const isTickable = (control) => control.type === "checkbox" || control.type === "radio";
const drafts = () => remembered("drafts") ?? {};

function forgetDraft(entry) {
  remember("drafts", { ...drafts(), [entry]: undefined });
}

function keepEntry(form, name) {
  const { entry, position, basis } = form.dataset;
  const entries = { ...drafts()[entry]?.entries, [name]: new FormData(form).getAll(name) };
  remember("drafts", { ...drafts(), [entry]: { position, basis, entries, title: form.getAttribute("aria-label") } });
  for (const mark of all(".unsaved", form.closest("details") ?? form)) mark.hidden = false;
  for (const control of form.elements) {
    if (control.name === name) control.closest(".field")?.classList.add("touched");
  }
}

function dropOutdatedDrafts(forms) {
  for (const [entry, draft] of Object.entries(drafts())) {
    const own = forms.find((form) => form.dataset.entry === entry);
    const isReplaced = forms.some((form) => form.dataset.position === draft.position);
    if (own ? own.dataset.basis === draft.basis : !isReplaced) continue;
    forgetDraft(entry);
    remark([`${document.getElementById("remarks").dataset.dropped} ${draft.title}`], { keep: true });
  }
}

function enter(form, name, values) {
  for (const control of [...form.elements].filter((each) => each.name === name)) {
    if (isTickable(control)) control.checked = values.includes(control.value);
    else control.value = values[0] ?? "";
  }
}

async function preview(form) {
  if (!form.querySelector("[data-live]")) return;
  const asked = (form.dataset.asked = String(Number(form.dataset.asked ?? 0) + 1));
  const reply = await fetch(body.dataset.previewUrl, { method: "POST", body: new URLSearchParams(new FormData(form)) });
  const parts = new DOMParser().parseFromString(await reply.text(), "text/html");
  if (asked !== form.dataset.asked) return;
  for (const part of all("[data-live]", parts)) {
    form.querySelector(`[data-live="${part.dataset.live}"]`).replaceWith(part);
  }
}

function change(form, entries) {
  for (const [name, values] of entries) {
    enter(form, name, values);
    keepEntry(form, name);
  }
  preview(form);
}

function unfold(element) {
  const fold = element.closest("details");
  if (fold) fold.open = true;
}

function setUpForm(form) {
  const draft = drafts()[form.dataset.entry];
  if (draft) {
    change(form, Object.entries(draft.entries));
    unfold(form);
  }
  form.addEventListener("submit", () => remember("sent", form.dataset.entry));
  form.querySelector("[data-discard]").addEventListener("click", () => {
    forgetDraft(form.dataset.entry);
    leave();
    location.reload();
  });
  form.addEventListener("input", ({ target }) => {
    if (target.name) change(form, [[target.name, new FormData(form).getAll(target.name)]]);
  });
  form.addEventListener("click", ({ target }) => {
    const leaf = target.closest("[data-set]");
    if (leaf) change(form, [...new URLSearchParams(leaf.dataset.set)].map(([name, value]) => [name, [value]]));
    if (target.closest("[data-clear]")) change(form, all("[type=radio]", form).map((radio) => [radio.name, []]));
  });
}

function setUpFilter(box) {
  box.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  box.addEventListener("input", () => {
    for (const choice of all(".choice", box.parentElement)) {
      choice.hidden = !choice.textContent.toLowerCase().includes(box.value.toLowerCase());
    }
  });
}

// A drawing is fitted into its frame, and keeps its zoom and place from one page to the next.

function setUpZoom(stage) {
  const frame = stage.querySelector(".viewport");
  const drawing = frame.querySelector("svg");
  if (!drawing) return;
  const { width, height } = drawing.viewBox.baseVal;
  const key = `view ${stage.dataset.zoomable}`;
  const isPage = drawing.classList.contains("sheet");
  const whole = () => Math.min(frame.offsetWidth - 4, ((frame.offsetHeight - 4) * width) / height);
  // A circuit is never fitted so small that its text cannot be read, nor blown up.
  const readable = () => Math.min(Math.max(whole(), Math.min(0.8 * width, frame.offsetWidth - 20)), 1.25 * width);
  const first = () => (isPage ? 1 : readable() / whole());
  let zoom = remembered(key)?.zoom ?? first();

  function zoomTo(factor, x = frame.clientWidth / 2, y = frame.clientHeight / 2) {
    const [before, edge] = [drawing.getBoundingClientRect(), frame.getBoundingClientRect()];
    zoom = Math.min(Math.max(factor, 0.5), 16);
    drawing.style.width = `${whole() * zoom}px`;
    const after = drawing.getBoundingClientRect();
    const scale = after.width / before.width;
    frame.scrollLeft += after.left + (edge.left + x - before.left) * scale - edge.left - x;
    frame.scrollTop += after.top + (edge.top + y - before.top) * scale - edge.top - y;
  }

  zoomTo(zoom);
  frame.scrollTo(...(remembered(key)?.place ?? [0, 0]));
  const keep = () => remember(key, { zoom, place: [frame.scrollLeft, frame.scrollTop] });
  const steps = { in: () => zoom * 1.4, out: () => zoom / 1.4, fit: () => 1 };
  for (const button of all("[data-zoom]", stage)) {
    button.addEventListener("click", () => {
      zoomTo(steps[button.dataset.zoom]());
      keep();
    });
  }
  frame.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const edge = frame.getBoundingClientRect();
    zoomTo(zoom * (event.deltaY < 0 ? 1.2 : 1 / 1.2), event.clientX - edge.left, event.clientY - edge.top);
    keep();
  }, { passive: false });
  frame.addEventListener("scroll", keep);
  frame.addEventListener("closeup", () => zoomTo(Math.max(zoom, 2.5)));
  addEventListener("resize", () => zoomTo(zoom));
}

// The chosen row stays in sight and keeps the focus, so that the keyboard goes on from there.

function showChosen() {
  const chosen = document.querySelector(".panel [aria-current=true]");
  if (!chosen) return;
  const row = chosen.closest("li, tr");
  row.scrollIntoView({ block: row.offsetHeight > chosen.closest(".panel").clientHeight ? "start" : "nearest" });
  chosen.focus({ preventScroll: true, focusVisible: false });
}

function returnToSavedForm() {
  const form = all("form.answer").find((each) => each.dataset.entry === remembered("sent"));
  const place = form?.closest("details")?.querySelector("summary") ?? form?.querySelector("button");
  place?.focus({ preventScroll: true, focusVisible: false });
}

function keepScrolling(panel) {
  const key = `scroll ${location.pathname} ${panel.id}`;
  panel.scrollTop = remembered(key) ?? 0;
  panel.addEventListener("scroll", () => remember(key, panel.scrollTop));
}

// A file is measured here first, to spare sending what the server would refuse.

function fits(input) {
  const isTooLarge = input.files[0]?.size > Number(input.dataset.most);
  if (isTooLarge) remark([input.dataset.tooLarge]);
  return !isTooLarge;
}

function setUpDrop(form) {
  const input = form.querySelector("[type=file]");
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    form.hidden = false;
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) form.hidden = true;
  });
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    form.hidden = true;
    input.files = event.dataTransfer.files;
    form.requestSubmit();
  });
}

function leave() {
  isLeaving = true;
  setTimeout(() => (document.getElementById("busy").hidden = !isLeaving), 400);
}

function stay() {
  isLeaving = false;
  document.getElementById("busy").hidden = true;
}

async function follow() {
  try {
    const reply = isLeaving ? null : await (await fetch(body.dataset.revisionUrl)).json();
    if (reply?.remarks.length) remark(reply.remarks);
    if (reply && reply.revision !== body.dataset.revision && !isLeaving) {
      remember("followed", true);
      leave();
      location.reload();
    }
  } catch {
    if (!isLeaving) return remark([document.getElementById("remarks").dataset.stopped]);
  }
  setTimeout(follow, 1000);
}

if (body.dataset.saved) forgetDraft(remembered("sent"));
if (remembered("followed")) remark([document.getElementById("remarks").dataset.followed]);
remember("followed", null);
dropOutdatedDrafts(all("form.answer"));
all("form.answer").forEach(setUpForm);
all(".filter").forEach(setUpFilter);
all("[data-zoomable]").forEach(setUpZoom);
all(".panel[id]").forEach(keepScrolling);
setUpDrop(document.getElementById("drop"));
if (body.dataset.saved) returnToSavedForm();
showChosen();
addEventListener("submit", (event) => {
  const file = event.target.querySelector("[type=file]");
  if (isLeaving || (file && !fits(file))) event.preventDefault();
  else leave();
});
addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='/']:not([data-download])");
  if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey && !link.hash) leave();
});
addEventListener("pageshow", stay);
addEventListener("keydown", (event) => event.key === "Escape" && stay());
setTimeout(follow, 1000);
