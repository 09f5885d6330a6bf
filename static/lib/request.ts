/** What the server refused, or that it could not be reached, in which case `status` is 0. */
export class RequestError extends Error {
  constructor(message: string, readonly status: number, readonly field?: string) {
    super(message);
  }
}

/** Something that went wrong, and the field of a form that would mend it. */
export interface FormProblem {
  message: string;
  field?: string;
}

export interface RequestOptions {
  method?: "GET" | "POST" | "PATCH" | "DELETE";
  /** Sent as JSON. */
  body?: object;
  signal?: AbortSignal;
}

/** Whether trying again later may help. A proxy answers 502 to 504 for a server that is away. */
export function isOutage(error: unknown): boolean {
  return error instanceof RequestError && [0, 502, 503, 504].includes(error.status);
}

/** Tabs share one cookie, so each names the user whom it shows, and the server refuses to act for another. */
let assumedUser: string | undefined;

export function assumeUser(name: string): void {
  assumedUser ??= name;
}

/** The next page to load finds `reason` in `sessionStorage`. For a stranger that is the sign-in page, which leads back here. */
function startAgain(reason: "signed-out" | "other-user", detail: string): void {
  sessionStorage.setItem(reason, detail);
  location.reload();
}

function unreachable(): never {
  throw new RequestError("The server cannot be reached. It may be restarting.", 0);
}

function refusalOf(
  status: number,
  statusText: string,
  body?: { error?: FormProblem & { code: string } },
): RequestError {
  const error = body?.error;
  // The page of a share link has nobody to sign in, and would reload for ever.
  if (status === 401 && location.pathname !== "/shared") startAgain("signed-out", "yes");
  if (error?.code === "other-user") startAgain("other-user", assumedUser!);
  return new RequestError(error?.message ?? `The server answered ${status} ${statusText}.`, status, error?.field);
}

export async function request<Answer>(url: string, { method, body, signal }: RequestOptions = {}): Promise<Answer> {
  const headers = new Headers(assumedUser ? { "Stipple-User": encodeURIComponent(assumedUser) } : {});
  if (body) headers.set("Content-Type", "application/json");
  const response = await fetch(url, { method, signal, headers, body: body && JSON.stringify(body) }).catch(unreachable);
  if (response.ok) return response.status === 204 ? undefined as Answer : await response.json().catch(unreachable);
  throw refusalOf(response.status, response.statusText, await response.json().catch(() => undefined));
}

/** Posts a file's bytes, and reports the share that has gone, which `fetch` cannot. */
export async function sendFile<Answer>(
  url: string,
  file: File,
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<Answer> {
  signal.throwIfAborted();
  const sender = Object.assign(new XMLHttpRequest(), { responseType: "json" }), ended = Promise.withResolvers();
  sender.open("POST", url);
  sender.setRequestHeader("Content-Type", "application/octet-stream");
  if (assumedUser) sender.setRequestHeader("Stipple-User", encodeURIComponent(assumedUser));
  sender.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
  sender.onloadend = ended.resolve;
  signal.addEventListener("abort", () => sender.abort());
  sender.send(file);
  await ended.promise;
  if (sender.status === 0) unreachable();
  if (sender.status >= 300) throw refusalOf(sender.status, sender.statusText, sender.response);
  return sender.response;
}
