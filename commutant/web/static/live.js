// Keeps the live part of a page fresh. It is changed in place, so that focus, selection and open details stay.
import { pause } from "./requests.js";

const IDLE_MILLISECONDS = 3000;
// What a person or the script has set, and the server knows nothing of.
const OWN_ATTRIBUTES = ["open", "aria-busy", "aria-disabled"];

// Returns null if the server does not answer.
async function fetchPage(address) {
  try {
    const response = await fetch(address);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    return { response, part: (id) => page.getElementById(id) };
  } catch {
    return null;
  }
}

// Once the server answers again, all that said otherwise goes.
export function setOnline(isOnline) {
  const banner = document.getElementById("offline");
  const isBack = isOnline && !banner.hidden;
  banner.hidden = isOnline;
  if (!isBack) return;
  for (const message of document.querySelectorAll(".outage")) message.hidden = true;
  loadTotals();
}

function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (OWN_ATTRIBUTES.includes(name) || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  // A node that is moved loses the focus, so the others are removed and inserted around those that stay.
  const kind = (node) => `${node.nodeName}#${node.id ?? ""}`;
  const wanted = new Set([...fresh.childNodes].map(kind));
  for (const child of [...old.childNodes]) if (!wanted.has(kind(child))) child.remove();
  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    if (child.id && [...old.children].some((other) => kind(other) === kind(child))) {
      while (next && kind(next) !== kind(child)) next = drop(next);
    }
    if (next && kind(next) === kind(child)) {
      patch(next, child);
      next = next.nextSibling;
    } else {
      old.insertBefore(child, next);
    }
  }
  while (next) next = drop(next);
}

function drop(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

async function loadTotals() {
  const place = document.querySelector("[data-load]");
  if (!place) return;
  const totals = await fetchPage(place.dataset.load);
  const answer = totals?.part("answer");
  if (!answer) return setOnline(false);
  const pager = document.getElementById("pager");
  if (pager && totals.part("pager")) patch(pager, totals.part("pager"));
  place.replaceChildren(answer);
}

// Does what a part of the page asks for once it is shown.
function settle() {
  document.querySelector("[data-at-once]")?.click();
  loadTotals();
}

let asked = 0;
let shown = 0;

export async function refresh() {
  const live = document.getElementById("live");
  if (!live) return;
  const turn = ++asked;
  const answer = await fetchPage(location.pathname + location.search);
  // An answer that has been overtaken would bring an older state back.
  if (turn < shown) return;
  shown = turn;
  if (answer?.response.redirected) return location.replace(answer.response.url);
  // A job that has been deleted leaves its error in its place.
  const fresh = answer?.part("live") ?? (answer?.response.status === 404 ? answer.part("answer") : null);
  setOnline(Boolean(fresh));
  if (!fresh) return;
  patch(live, fresh);
  if (!live.hasAttribute("data-live")) settle();
}

// A finished job's page is slow to make, so its status is read first.
async function refreshIfChanged({ job, state }) {
  const response = await fetch(`/api/jobs/${job}`).catch(() => null);
  if (response?.status === 404) return refresh();
  const now = response?.ok ? await response.json().catch(() => null) : null;
  setOnline(Boolean(now));
  if (!now) return;
  const present = JSON.stringify([now.name, now.status, now.recount?.status ?? null]);
  if (present !== JSON.stringify(JSON.parse(state))) await refresh();
}

async function update() {
  if (document.hidden) return;
  const live = document.getElementById("live");
  if (live?.hasAttribute("data-live")) await refresh();
  else if (live?.dataset.state) await refreshIfChanged(live.dataset);
  else if (!document.getElementById("offline").hidden) setOnline(Boolean((await fetchPage("/health"))?.response.ok));
}

// A page may have been hidden for long, or come from the browser's cache.
function catchUp() {
  const live = document.getElementById("live");
  return live?.dataset.state ? refreshIfChanged(live.dataset) : refresh();
}

export async function follow() {
  settle();
  addEventListener("pageshow", (event) => event.persisted && refresh());
  document.addEventListener("visibilitychange", () => document.hidden || catchUp());
  if (performance.getEntriesByType("navigation")[0]?.type === "back_forward") await catchUp();
  let took = 0;
  while (true) {
    // A page that is slow to make is asked for less often.
    const least = document.querySelector("[data-live]") ? 1000 : IDLE_MILLISECONDS;
    await pause(Math.min(Math.max(least, 4 * took), 15000));
    const began = performance.now();
    await update();
    took = performance.now() - began;
  }
}
