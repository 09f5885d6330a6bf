import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

/** Generous, because tests run on loaded machines. */
const DEADLINE_MILLISECONDS = 120_000;

/** Asks again and again until the answer is truthy, and returns it. */
export async function until(ask, what = String(ask)) {
  for (const began = Date.now(); Date.now() - began < DEADLINE_MILLISECONDS; await sleep(25)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** The `{ event, data }` of a stream of server-sent events. */
export async function* readEvents(body) {
  let text = "";
  for await (const chunk of body.pipeThrough(new TextDecoderStream())) {
    const blocks = (text + chunk).split("\n\n");
    text = blocks.pop();
    for (const block of blocks) {
      const [, event, data] = block.match(/^event: (.*)\ndata: ([^\n]*)$/);
      yield { event, data: JSON.parse(data) };
    }
  }
}

/**
 * Calls the API with a token, or as a stranger. `get`, `post`, `patch` and `delete` give `{ status, headers, body }`,
 * with JSON parsed; the others insist on success and give the body.
 */
export function apiClient(send, token) {
  const open = (method, path, body, headers = {}) =>
    send(path, {
      method,
      body: body?.constructor === Object ? JSON.stringify(body) : body,
      headers: { ...token && { Authorization: `Bearer ${token}` }, ...headers },
      redirect: "manual",
    });
  const request = async (...args) => {
    const response = await open(...args), { status, headers } = response, bytes = await response.bytes();
    const text = new TextDecoder().decode(bytes), isJson = headers.get("Content-Type")?.startsWith("application/json");
    return { status, headers, bytes, body: isJson && text ? JSON.parse(text) : text };
  };
  const expect = async (status, ...args) => {
    const reply = await request(...args);
    assert.equal(reply.status, status, `${args[0]} ${args[1]}: ${reply.status} ${JSON.stringify(reply.body)}`);
    return reply.body;
  };
  const job = (id) => expect(200, "GET", `/api/jobs/${id}`);
  const reaches = (id, isThere) =>
    until(() => job(id).then((found) => isThere(found) && found), `job ${id}: ${isThere}`);
  return {
    token,
    open,
    request,
    expect,
    job,
    reaches,
    get: (path, headers) => request("GET", path, undefined, headers),
    post: (...args) => request("POST", ...args),
    patch: (...args) => request("PATCH", ...args),
    delete: (path, headers) => request("DELETE", path, undefined, headers),
    /** Takes a source, `{ name, bytes }`. */
    upload({ name, bytes }, options = {}, query = {}) {
      const search = new URLSearchParams({ name, options: JSON.stringify(options), ...query });
      return expect(201, "POST", `/api/datasets?${search}`, bytes);
    },
    submit: (job) => expect(202, "POST", "/api/jobs", job),
    finished: (id) => reaches(id, ({ state }) => state !== "queued" && state !== "running"),
    async result(id) {
      await this.finished(id);
      return expect(200, "GET", `/api/jobs/${id}/result`);
    },
    /** Presses the button on the page of a sign-in link. */
    useLink(link, headers) {
      const form = new URL(link).searchParams;
      return request("POST", "/sign-in", form, { "Sec-Fetch-Site": "same-origin", ...headers });
    },
    events: async (path) => readEvents((await open("GET", path)).body),
  };
}

/** One sample of /metrics, by what follows `stipple_`. */
export async function metric(admin, name) {
  const lines = (await admin.expect(200, "GET", "/metrics")).split("\n");
  return Number(lines.find((line) => line.startsWith(`stipple_${name} `)).split(" ").at(-1));
}
