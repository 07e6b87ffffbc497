// Pages are made by the server. This script submits, cancels and resumes, and keeps the live part of a page fresh.
"use strict";

async function refresh() {
  const live = document.querySelector("[data-live]");
  if (!live || document.hidden) return;
  let fresh = null;
  try {
    const response = await fetch(location.pathname + location.search);
    fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
  } catch {
    // Shown below, and tried again at the next tick.
  }
  document.getElementById("offline").hidden = fresh !== null;
  // A button that is replaced between press and release would lose its click.
  if (fresh && !live.isEqualNode(fresh) && !live.querySelector(":active")) live.replaceWith(fresh);
}

async function post(path, body) {
  const refusal = document.getElementById("refusal");
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(body) });
    const answer = await response.json();
    refusal.hidden = response.ok;
    if (response.ok) return answer;
    const describe = (fault) => (fault.loc.length > 1 ? `${fault.loc[1]}: ` : "") + fault.msg;
    refusal.textContent = Array.isArray(answer.detail) ? answer.detail.map(describe).join("; ") : answer.detail;
  } catch {
    refusal.hidden = false;
    refusal.textContent = "The server does not answer.";
  }
  return null;
}

document.getElementById("census")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  // Numbers travel as text, since JavaScript would round those above 2^53.
  const body = Object.fromEntries([...new FormData(event.target)].filter(([, value]) => value.trim()));
  if (body.entries) body.entries = body.entries.split(/[\s,]+/).filter(Boolean);
  const status = await post("/api/census", body);
  if (status) location.assign(`/jobs/${status.job}`);
});

document.addEventListener("click", async (event) => {
  const path = event.target.dataset?.post;
  if (path && (await post(path, {}))) await refresh();
});

(async function tick() {
  await refresh();
  setTimeout(tick, 1000);
})();
