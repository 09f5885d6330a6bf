import type { DatasetDetail, JobDetail } from "../lib/api.ts";

/** One word for a POSIX shell, whatever it holds. */
function shellWord(text: string): string {
  return /^[\w./:,-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function fileWord(name: string): string {
  return shellWord(name.startsWith("-") ? `./${name}` : name);
}

/** A bare file has no saved options, so the command must carry those of every dataset. */
export function commandLine(
  job: JobDetail,
  params: JobDetail["params"],
  inputs: Pick<DatasetDetail, "options">[],
): string {
  const overrides = job.params.inputOptions as object[] | undefined;
  const inputOptions = inputs.map(({ options }, i) => ({ ...options, ...overrides?.[i] }));
  const hasOptions = inputOptions.some((options) => Object.keys(options).length > 0);
  return [
    `stipple run ${job.analysis}`,
    ...job.dataset ? [fileWord(job.dataset.name)] : [],
    ...job.inputs.map(({ name }) => `--input ${fileWord(name)}`),
    `--params ${shellWord(JSON.stringify(hasOptions ? { ...params, inputOptions } : params))}`,
    "--out results",
  ].join(" ");
}

export function curlCall({ analysis, dataset, inputs, params, private: isPrivate }: JobDetail, origin: string): string {
  const body = {
    analysis,
    dataset: dataset?.id,
    inputs: inputs.length > 0 ? inputs.map(({ id }) => id) : undefined,
    params,
    private: isPrivate || undefined,
  };
  return [
    `curl ${shellWord(`${origin}/api/jobs`)}`,
    `-H "Authorization: Bearer $STIPPLE_TOKEN" -H "Content-Type: application/json"`,
    `-d ${shellWord(JSON.stringify(body))}`,
  ].join(" \\\n  ");
}
