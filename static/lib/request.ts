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
  /** Sent as JSON, unless it is a `FormData`. */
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

export async function request<Answer>(url: string, { method, body, signal }: RequestOptions = {}): Promise<Answer> {
  const headers = new Headers(assumedUser ? { "Stipple-User": encodeURIComponent(assumedUser) } : {});
  const isJson = body && !(body instanceof FormData);
  if (isJson) headers.set("Content-Type", "application/json");
  const response = await fetch(url, { method, signal, headers, body: isJson ? JSON.stringify(body) : body as FormData })
    .catch(unreachable);
  if (response.ok) return response.status === 204 ? undefined as Answer : await response.json().catch(unreachable);
  const error: FormProblem & { code: string } | undefined = (await response.json().catch(() => ({}))).error;
  // The holder of a share link was never signed in.
  if (response.status === 401 && location.pathname === "/") startAgain("signed-out", "yes");
  if (error?.code === "other-user") startAgain("other-user", assumedUser!);
  const message = error?.message ?? `The server answered ${response.status} ${response.statusText}.`;
  throw new RequestError(message, response.status, error?.field);
}
