import type { Job, RepeatedJob } from "../lib/api.ts";

/** Parameters longer than this, in characters, are awkward to paste, and far longer ones do not fit in a command. */
const MAX_INLINE_LENGTH = 2000;

export const PARAMS_FILE = "params.json";

export function isTooLong({ params }: RepeatedJob): boolean {
  return JSON.stringify(params).length > MAX_INLINE_LENGTH;
}

/** One word for a POSIX shell, whatever it holds. */
function shellWord(text: string): string {
  return /^[\w./:,@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** What the command calls each dataset, by its id: its file's name, numbered where two have the same. */
export function localNames({ dataset, inputs }: Job): Map<string, string> {
  const names = new Map<string, string>(), taken = new Set([PARAMS_FILE]);
  for (const { id, fileName } of [dataset ?? [], inputs].flat()) {
    if (names.has(id)) continue;
    let name = fileName;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = fileName.replace(/(\.\w+)?$/, `-${copy}$1`);
    names.set(id, name);
    taken.add(name.toLowerCase());
  }
  return names;
}

export function commandLine(job: Job, request: RepeatedJob): string {
  const names = localNames(job), file = (id: string) => shellWord(names.get(id)!.replace(/^-/, "./-"));
  return [
    `stipple run ${job.analysis}`,
    ...job.dataset ? [file(job.dataset.id)] : [],
    ...job.inputs.map(({ id }) => `--input ${file(id)}`),
    `--params ${isTooLong(request) ? `@${PARAMS_FILE}` : shellWord(JSON.stringify(request.params))}`,
    "--out results",
  ].join(" ");
}

/** Without what is as the server would take it anyway. */
function bodyOf({ analysis, dataset, inputs, params, private: isPrivate, project }: RepeatedJob): object {
  return {
    analysis,
    dataset: dataset ?? undefined,
    inputs: inputs.length > 0 ? inputs : undefined,
    params,
    private: isPrivate || undefined,
    project: project || undefined,
  };
}

export function curlCall({ id }: Job, request: RepeatedJob, origin: string): string {
  const curl = (path: string) =>
    `curl -sS ${shellWord(`${origin}/api/${path}`)} -H "Authorization: Bearer $STIPPLE_TOKEN"`;
  const submit = `${curl("jobs")} \\\n  -H "Content-Type: application/json"`;
  return isTooLong(request)
    ? `${curl(`jobs/${id}/request`)} |\n${submit} --data-binary @-`
    : `${submit} \\\n  -d ${shellWord(JSON.stringify(bodyOf(request)))}`;
}

/** JSON that can stand between single quotes in R and in Python, and reads the same in any locale. */
function quotableJson(request: RepeatedJob): string {
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(bodyOf(request)).replace(/[^ -&(-~]/g, escape).replaceAll("\\", "\\\\");
}

export function rScript({ id }: Job, request: RepeatedJob, origin: string): string {
  const body = isTooLong(request)
    ? `api("jobs", "${id}", "request") |> req_perform() |> resp_body_raw()`
    : `'${quotableJson(request)}'`;
  return `library(httr2)

api <- function(...) {
  request("${origin}") |>
    req_url_path_append("api", ...) |>
    req_auth_bearer_token(Sys.getenv("STIPPLE_TOKEN")) |>
    req_error(body = \\(response) resp_body_json(response)$error$message)
}
reply <- function(request) resp_body_json(req_perform(request), simplifyVector = TRUE)

body <- ${body}
job <- reply(req_body_raw(api("jobs"), body, "application/json"))
while (job$state %in% c("queued", "running")) {
  Sys.sleep(0.5)
  job <- reply(api("jobs", job$id))
}
result <- reply(api("jobs", job$id, "result"))
cat(result$headline, "\\n")
`;
}

export function pythonScript({ id }: Job, request: RepeatedJob, origin: string): string {
  const body = isTooLong(request) ? `api("jobs/${id}/request")` : `json.loads('${quotableJson(request)}')`;
  return `import json, os, time, urllib.error, urllib.request

def api(path, body=None):
    headers = {"Authorization": "Bearer " + os.environ["STIPPLE_TOKEN"], "Content-Type": "application/json"}
    request = urllib.request.Request("${origin}/api/" + path, body and json.dumps(body).encode(), headers)
    try:
        return json.load(urllib.request.urlopen(request))
    except urllib.error.HTTPError as refusal:
        raise RuntimeError(json.load(refusal)["error"]["message"]) from None

body = ${body}
job = api("jobs", body)
while job["state"] in ("queued", "running"):
    time.sleep(0.5)
    job = api("jobs/" + job["id"])
result = api("jobs/" + job["id"] + "/result")
print(result["headline"])
`;
}
