// Talks to the HTTP API. What fails is a Refusal, with the server's reasons, or an Outage.

export class Refusal extends Error {
  constructor(detail, status) {
    super();
    this.faults = Array.isArray(detail) ? detail : [{ loc: [], msg: detail }];
    this.status = status;
  }
}

export class Outage extends Error {
  faults = [{ loc: [], msg: "The server does not answer.", isOutage: true }];
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// Unlike fetch, this tells `onUpload` how far a file has been sent.
export function send(path, body = {}, { method = "POST", onUpload } = {}) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, path);
    request.setRequestHeader("Content-Type", "application/json");
    request.responseType = "json";
    if (onUpload) request.upload.onprogress = (event) => onUpload(Math.floor((100 * event.loaded) / event.total));
    request.onloadend = () => {
      if (request.response === null) reject(new Outage());
      else if (request.status >= 400) reject(new Refusal(request.response.detail, request.status));
      else resolve(request.response);
    };
    request.send(body instanceof File ? body : JSON.stringify(body));
  });
}

// Returns the result of an import or a verification, and tells `show` of each stage until then.
export async function resultOf(operation, show) {
  while (["queued", "running"].includes(operation.status)) {
    show(operation.stage, operation.percent);
    await pause(300);
    try {
      operation = await send(`/api/operations/${operation.operation}`, {}, { method: "GET" });
    } catch (error) {
      if (!(error instanceof Outage)) throw error;
      operation = { ...operation, stage: "waiting for the server", percent: null };
    }
  }
  if (operation.status !== "done") throw new Refusal(operation.detail);
  return operation.result;
}
