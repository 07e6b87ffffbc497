// Pages are made by the server. This script sends what their forms and buttons ask for.
import { chosenFile, prepareForms, removeFile, resetForms, showFaults, values } from "./forms.js";
import { follow, refresh, setOnline } from "./live.js";
import { Outage, pause, resultOf, send } from "./requests.js";

// Cancel turns into Resume under the pointer, so it takes no second press for this long.
const DOUBLE_PRESS_MILLISECONDS = 500;

const byId = (id) => document.getElementById(id);

function paragraphs(id, texts, className = "") {
  const made = texts.map((textContent) => Object.assign(document.createElement("p"), { textContent, className }));
  byId(id)?.replaceChildren(...made);
  if (texts.length) byId(id)?.scrollIntoView({ block: "nearest" });
}

const showNotices = (texts) => paragraphs("notices", texts, "notice");

// With `replace`, Back does not return to the page that is left.
function go(address, notices = [], { replace = false } = {}) {
  sessionStorage.setItem("notices", JSON.stringify(notices));
  const target = new URL(address, location);
  const isHere = target.pathname === location.pathname && target.search === location.search;
  if (replace || isHere) location.replace(target);
  else location.assign(target);
  // A browser only scrolls to an anchor of the page that it shows.
  if (isHere && target.hash) location.reload();
}

const showJob = (status) => go(`/jobs/${status.job}`, status.notices);

// Runs `work`, which gets a function that shows its stage and percentage in the element with this id.
async function withProgress(id, work) {
  const place = byId(id);
  const bar = place.querySelector("progress");
  try {
    return await work((stage, percent) => {
      place.hidden = false;
      place.querySelector("span").textContent = percent === null ? stage : `${stage}, ${percent}%`;
      if (percent === null) bar.removeAttribute("value");
      else bar.value = percent;
    });
  } finally {
    place.hidden = true;
  }
}

// Ends the wait for an estimate, so that none appears for values that have left the form.
let abandonEstimate = () => {};

function dropEstimate() {
  abandonEstimate();
  paragraphs("estimate", []);
}

async function estimate(form) {
  const abandoned = new Promise((resolve) => (abandonEstimate = () => resolve({ lines: [] })));
  paragraphs("estimate", ["Measuring…"]);
  const measured = values(form).then((body) => send("/api/estimate", body));
  const { lines } = await Promise.race([abandoned, measured]).finally(() => paragraphs("estimate", []));
  paragraphs("estimate", lines);
}

async function runOrShow(form, button) {
  const body = await values(form);
  if (button.value !== "show") await send(`/api/${form.id}`, body);
  go(`/${form.id}?${new URLSearchParams(body)}#live`);
}

// What each form does, by its id.
const forms = {
  async census(form, button) {
    if (button.value === "estimate") return estimate(form);
    dropEstimate();
    const status = await send("/api/census", await values(form));
    delete form.dataset.draft;
    showJob(status);
  },
  sweep: runOrShow,
  tuples: runOrShow,
  async import(form) {
    const file = await chosenFile(form.elements.bundle);
    const status = await withProgress("importing", async (show) => {
      const onUpload = (percent) => show("uploading", percent);
      return resultOf(await send("/api/import?wait=false", file, { onUpload }), show);
    });
    showJob(status);
  },
  async rename(form) {
    const { job, previous } = form.dataset;
    try {
      const { notices } = await send(`/api/jobs/${job}/rename`, { name: form.elements.name.value, previous });
      form.closest("dialog").close();
      showNotices(notices);
    } catch (error) {
      if (error.status === 409) {
        // The page now shows the other name, and a second Save replaces that.
        await refresh();
        form.dataset.previous = byId("live")?.dataset.name ?? "";
      }
      throw error;
    }
    await refresh();
  },
  async remove(form) {
    await send(`/api/jobs/${form.dataset.job}`, {}, { method: "DELETE" });
    go("/", [`Job ${form.dataset.job} is deleted.`], { replace: true });
  },
};

const verdict = (check) => `The recount ${check.passed ? "agrees" : "DIFFERS"}: ${check.detail}.`;

// What each button does, by its data attribute.
const buttons = {
  async post(paths) {
    for (const path of paths.trim().split(" ")) await send(path);
    await refresh();
    await pause(DOUBLE_PRESS_MILLISECONDS);
  },
  async recount(job) {
    const { recount, check } = await send(`/api/jobs/${job}/recount`);
    if (!check) return go(`/jobs/${job}/recount/${recount.job}`);
    await refresh();
    showNotices([verdict(check)]);
  },
  // A recount's page does this by itself, so it must never start a recount.
  async compares(recount) {
    const { job } = byId("live").dataset;
    const { check } = await send(`/api/jobs/${job}/recount?only=${recount}`).catch((error) => {
      if (error.status !== 404) throw error;
      return {};
    });
    go(`/jobs/${job}`, check ? [verdict(check)] : [], { replace: true });
  },
  async verify(path) {
    showNotices([]);
    const job = await withProgress("verifying", async (show) => resultOf(await send(path), show));
    await refresh();
    const made = job.checks.filter((check) => check.informative).length;
    showNotices([job.verified ? `Verified again: all ${made} checks passed.` : `The job has FAILED: ${job.error}.`]);
  },
  renames() {
    const form = byId("rename");
    form.elements.name.value = form.dataset.previous = byId("live").dataset.name;
    showFaults(form, []);
    byId("renaming").showModal();
  },
  removes(id) {
    removeFile(byId(id));
    showFaults(byId(id).form, []);
    byId(id).focus();
  },
  opens: (id) => byId(id).showModal(),
  closes: () => document.querySelector("dialog[open]").close(),
};

// A button does one thing at a time. It is not disabled meanwhile, as it would lose the focus.
async function once(button, action, report) {
  if (button.ariaBusy) return;
  button.ariaBusy = button.ariaDisabled = "true";
  report([]);
  try {
    await action();
  } catch (error) {
    if (error instanceof Outage) setOnline(false);
    report(error.faults ?? [{ loc: [], msg: String(error) }]);
  }
  button.ariaBusy = button.ariaDisabled = null;
}

function showRefusal(faults) {
  const refusal = byId("refusal");
  refusal.textContent = faults.map((fault) => fault.msg.replaceAll("`", "")).join("; ");
  refusal.hidden = !faults.length;
  refusal.classList.toggle("outage", Boolean(faults[0]?.isOutage));
  if (faults.length) refusal.scrollIntoView({ block: "nearest" });
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!(form.id in forms)) return;
  event.preventDefault();
  const button = event.submitter ?? form.querySelector("button:not([type])");
  once(button, () => forms[form.id](form, button), (faults) => showFaults(form, faults));
});

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  // The second half of a double click may land on a button that the first has brought there.
  if (event.detail > 1) return event.preventDefault();
  const [name, value] = Object.entries(button.dataset).find(([key]) => key in buttons) ?? [];
  if (name) once(button, () => buttons[name](value), showRefusal);
});

// Back may bring a page from the browser's memory, with all that was typed to leave it.
addEventListener("pageshow", (event) => {
  if (!event.persisted) return;
  resetForms();
  dropEstimate();
  showNotices([]);
  showRefusal([]);
  document.querySelector("dialog[open]")?.close();
});

byId("census")?.addEventListener("input", (event) => {
  event.currentTarget.dataset.draft = "";
  dropEstimate();
});
showNotices(JSON.parse(sessionStorage.getItem("notices") ?? "[]"));
sessionStorage.removeItem("notices");
prepareForms();
follow();
