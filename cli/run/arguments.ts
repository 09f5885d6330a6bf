import type { Analysis } from "../../core/analysis/analysis.ts";
import { describeAnalysis } from "../../core/analysis/describe.ts";
import { InputError } from "../../core/errors.ts";
import { didYouMean } from "../terminal.ts";
import { workerCount } from "../worker-count.ts";
import { flagValue } from "./flag-value.ts";
import { parseJsonText, readJsonFile } from "./read-files.ts";
import { asSchema, findKey, kebabCase, type Schema } from "./schema.ts";

export interface RunArguments {
  file?: string;
  inputs: string[];
  params: Record<string, unknown>;
  json: boolean;
  out?: string;
  workers: number;
}

const OWN_FLAGS: Record<string, Schema> = { input: {}, params: {}, json: { type: "boolean" }, out: {}, workers: {} };

/** A parameter's flag is its name, unless the command has taken that: `params` of `batch` is `--batch-params`. */
export function flagName(analysis: string, key: string): string {
  return Object.hasOwn(OWN_FLAGS, key) ? `${analysis}-${key}` : key;
}

/** Splits arguments into paths and the texts of each flag. `parseArgs` would take a negative number for a flag. */
function split(args: string[], flags: Record<string, Schema>, analysis: string) {
  const keys = Object.keys(flags), rest = [...args], paths: string[] = [], texts = new Map<string, string[]>();
  for (let argument; (argument = rest.shift()) !== undefined;) {
    if (argument === "--") paths.push(...rest.splice(0));
    else if (!/^-./.test(argument)) paths.push(argument);
    else {
      const [flag, attached] = argument.split(/=(.*)/s), name = flag.replace(/^--?/, "");
      const negated = name.startsWith("no-") && attached === undefined ? findKey(keys, name.slice(3)) : undefined;
      const key = findKey(keys, name) ?? (negated && flags[negated].type === "boolean" ? negated : undefined);
      if (!key) {
        const inner = flagName(analysis, "params");
        const hint = didYouMean(`--${kebabCase(name)}`, keys.map((known) => `--${kebabCase(known)}`)) ||
          (keys.includes(inner) ? ` The settings of the analysis that it runs go in --${inner}.` : "");
        throw new InputError(`Unknown option ${flag}.${hint} "stipple run ${analysis} --help" lists them all.`, name);
      }
      const isSwitch = flags[key].type === "boolean" && !/^(true|false)$/.test(rest[0]);
      const text = attached ?? (key === negated ? "false" : isSwitch ? "true" : rest.shift());
      if (text === undefined || (attached === undefined && text.startsWith("--"))) {
        throw new InputError(`${flag} needs a value.`, key);
      }
      texts.set(key, [...texts.get(key) ?? [], text]);
    }
  }
  return { paths, texts };
}

function readParams(text: string): Record<string, unknown> {
  const isFile = /^@|^[^{]*\.json$/i.test(text);
  const params = isFile ? readJsonFile(text.replace(/^@/, ""), "--params") : parseJsonText(text, "--params");
  if (typeof params === "object" && params !== null && !Array.isArray(params)) return params as Record<string, unknown>;
  throw new InputError(`--params must be a JSON object, such as {"seed": 1}, but is ${JSON.stringify(params)}.`);
}

/** Reads what follows `stipple run ANALYSIS`. A flag wins over `--params`; repeated, it adds to a list or replaces. */
export function readArguments(analysis: Analysis, args: string[]): RunArguments {
  const properties = Object.entries(describeAnalysis(analysis).params.properties ?? {});
  const named = properties.map(([key, schema]) => [flagName(analysis.name, key), asSchema(schema)]);
  const flags: Record<string, Schema> = { ...Object.fromEntries(named), ...OWN_FLAGS };
  const { paths, texts } = split(args, flags, analysis.name), inputs = texts.get("input") ?? [];
  // Datasets are all of a kind, so they may come as the shell gives them for *.csv.
  if (analysis.needs.inputs?.includes("dataset")) inputs.unshift(...paths.splice(1));
  if (paths.length > 1) {
    const advice = analysis.needs.inputs ? "Give each further file with --input." : "Write a list with commas alone.";
    throw new InputError(`Expected one file, but got "${paths[0]}" and "${paths[1]}". ${advice}`);
  }
  if (paths.length === 0 && analysis.needs.data !== "none") {
    throw new InputError(`${analysis.name} needs a dataset: stipple run ${analysis.name} FILE`, "dataset");
  }
  if (inputs.length === 0 && analysis.needs.inputCount) {
    throw new InputError(`${analysis.name} needs two series: stipple run ${analysis.name} FILE --input FILE`, "inputs");
  }
  if ([...paths, ...inputs].filter((path) => path === "-").length > 1) {
    throw new InputError('Only one file can be "-", standard input.');
  }
  const params: Record<string, unknown> = Object.assign({}, ...texts.get("params")?.map(readParams) ?? []);
  for (const [key] of properties) {
    const flag = flagName(analysis.name, key), schema = flags[flag];
    const values = texts.get(flag)?.map((text) => flagValue(text, schema, `--${kebabCase(flag)}`));
    if (values) params[key] = schema.type === "array" && !schema.prefixItems ? values.flat() : values.at(-1);
  }
  const last = (key: string) => texts.get(key)?.at(-1);
  if (!/^(true|false)$/.test(last("json") ?? "false")) {
    throw new InputError(`--json is "${last("json")}", but takes no value.`);
  }
  if (last("out") === "") throw new InputError("--out needs a value.", "out");
  const json = last("json") === "true";
  return { file: paths[0], inputs, params, json, out: last("out"), workers: workerCount(last("workers")) };
}
