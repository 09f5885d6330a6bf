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

function unreachable(): never {
  throw new RequestError("The server cannot be reached. It may be restarting.", 0);
}

export async function request<Answer>(url: string, { method, body, signal }: RequestOptions = {}): Promise<Answer> {
  const content = !body || body instanceof FormData
    ? { body }
    : { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await fetch(url, { method, signal, ...content }).catch(unreachable);
  if (response.ok) return response.status === 204 ? undefined as Answer : await response.json().catch(unreachable);
  // The server answers a stranger with the sign-in page, which leads back to this one.
  if (response.status === 401) location.reload();
  const error: FormProblem | undefined = (await response.json().catch(() => ({}))).error;
  const message = error?.message ?? `The server answered ${response.status} ${response.statusText}.`;
  throw new RequestError(message, response.status, error?.field);
}
