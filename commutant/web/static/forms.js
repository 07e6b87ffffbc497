// Reads forms, and shows each of the server's objections beside its field.
import { Refusal } from "./requests.js";

const base64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });

export function removeFile(input) {
  input.value = "";
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

// A browser refuses to read a file that has changed since it was chosen.
export async function chosenFile(input) {
  const refusal = (msg) => new Refusal([{ loc: ["body", input.name], msg }]);
  const [file] = input.files;
  if (!file) throw refusal("choose a file");
  if (file.size > Number(input.dataset.mostBytes)) throw refusal(input.dataset.tooLarge);
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    removeFile(input);
    throw refusal(`${file.name} has changed or moved since it was chosen; choose it again`);
  }
  return file;
}

// Numbers travel as text, since JavaScript would round those above 2^53.
export async function values(form) {
  const found = {};
  for (const [name, value] of new FormData(form)) {
    if (value instanceof File) {
      if (value.name) found[name] = await base64(await chosenFile(form.elements[name]));
    } else if (value.trim()) {
      found[name] = value;
    }
  }
  return found;
}

const control = (form, name) => [...form.elements].findLast((one) => one.name === name && !one.disabled);

// The server's messages name the command's options, which here are fields. A command in backticks stays as it is.
function reword(form, message) {
  const options = /`[^`]*`|(?<![\w'"-])(?:--([a-z][a-z-]+)|-(n))(?:=(\S+)| [A-Z]+\b)?(?![\w'"])/g;
  return message.replace(options, (whole, long, short, example) => {
    const label = control(form, (long ?? short ?? "?").replaceAll("-", "_").replace(/^from$/, "file"))?.labels[0];
    return label ? (example ?? `“${label.textContent}”`) : whole.replaceAll("`", "");
  });
}

export function showFaults(form, faults) {
  for (const place of form.querySelectorAll(".fault, .general")) place.hidden = true;
  for (const one of form.elements) one.removeAttribute("aria-invalid");
  for (const { loc, msg, isOutage } of faults.toReversed()) {
    const field = loc[1] && control(form, loc[1]);
    const place = field ? document.getElementById(`${field.id}-fault`) : form.querySelector(".general");
    place.textContent = reword(form, msg);
    place.hidden = false;
    place.classList.toggle("outage", Boolean(isOutage));
    if (!field) continue;
    field.setAttribute("aria-invalid", "true");
    field.closest("details")?.setAttribute("open", "");
    field.focus();
  }
}

// Shows what depends on the values: a subspace's own field, a file's button, and what a folded part holds.
function reflectValues() {
  for (const select of document.querySelectorAll("[data-reveals]")) {
    const other = document.getElementById(select.dataset.reveals);
    other.disabled = other.parentNode.hidden = !("other" in select.selectedOptions[0].dataset);
  }
  for (const button of document.querySelectorAll("[data-removes]")) {
    button.hidden = !document.getElementById(button.dataset.removes).value;
  }
  for (const place of document.querySelectorAll(".in-force")) {
    const filled = [...place.closest("details").querySelectorAll("[name]:enabled")].filter((one) => one.value.trim());
    place.textContent = filled.length ? `In force: ${filled.map((one) => one.labels[0].textContent).join(", ")}` : "";
  }
}

// Gives every form the values that the server wrote, which are those of the page around it. A draft stays as it is.
export function resetForms() {
  for (const form of document.forms) if (!("draft" in form.dataset)) form.reset();
  reflectValues();
}

export function prepareForms() {
  for (const place of document.querySelectorAll(".fault:not([hidden])")) {
    place.textContent = reword(place.closest("form"), place.textContent);
  }
  for (const kind of ["input", "change", "toggle"]) document.addEventListener(kind, reflectValues, true);
  reflectValues();
}
