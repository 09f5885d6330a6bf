import type { Analysis } from "../../core/analysis/analysis.ts";
import { describeAnalysis } from "../../core/analysis/describe.ts";
import { analyses } from "../../core/registry.ts";
import { columns, wrap } from "../terminal.ts";
import { flagName } from "./arguments.ts";
import { alternatives, asSchema, choices, kebabCase, kindName, type Schema } from "./schema.ts";

export const USAGE =
  "Usage: stipple run ANALYSIS [FILE] [--input FILE]... [--params JSON] [--json] [--out DIR] [--workers N]";

const INPUTS = {
  series: "An input series",
  map: "A map: a raster, or lines or points that stand for the distance to them",
  dataset: "A further dataset, which may also follow FILE",
};

const OPTIONS = [
  ["--params JSON", "Parameters as one object, or @FILE to read it from a file. Flags win over it."],
  ["--json", "Print the whole result as JSON, and nothing else."],
  ["--out DIR", "Write the tables, figures and report to a folder."],
  ["--workers N", "How many threads to compute on. One for each core by default. The numbers are the same for any."],
];

function placeholder(schema: Schema): string {
  const forms = alternatives(schema).map((form) => {
    if (choices(form)) return choices(form)!.join("|");
    if (form.type === "object") return kindName(form) ? "NAME,KEY=VALUE,…" : "KEY=VALUE,…";
    if (form.type !== "array") return { integer: "N", number: "NUMBER" }[String(form.type)] ?? "TEXT";
    if (asSchema(form.items).type === "array") return "[[…],…]";
    if (form.prefixItems) return form.prefixItems.map((item) => placeholder(asSchema(item)).split("|")[0]).join(",");
    return `${placeholder(asSchema(form.items)).replace(/,…$/, "")},…`;
  });
  return [...new Set(forms)].join("|");
}

function explain({ description, title, default: fallback }: Schema, required: boolean): string {
  const text = description ?? title ?? "";
  if (fallback === undefined) return required ? `${text} Required.` : text;
  const isPlain = [fallback].flat().every((value) => typeof value !== "object");
  return `${text} Default: ${isPlain && String(fallback) || JSON.stringify(fallback)}.`;
}

/** A row for each of an object's properties: a flag where `analysis` is given, and else a key. */
function describeKeys({ properties = {}, required = [] }: Schema, keys: string[], analysis?: string): string[][] {
  return keys.map((key) => {
    const schema = asSchema(properties[key]), text = explain(schema, required.includes(key));
    if (analysis === undefined) return [`${kebabCase(key)}=${placeholder(schema)}`, text];
    const flag = kebabCase(flagName(analysis, key));
    return [schema.type === "boolean" ? `--[no-]${flag}` : `--${flag} ${placeholder(schema)}`, text];
  });
}

/** A section for each named kind that a parameter can hold, such as the models of `simulate`. */
function describeKinds(key: string, schema: Schema): string[] {
  return alternatives(schema).filter(kindName).map((kind) => {
    const keys = Object.keys(kind.properties ?? {}).filter((name) => name !== "name");
    const heading = wrap(`--${kebabCase(key)} ${kindName(kind)}: ${kind.description ?? kind.title ?? ""}`);
    return `${heading}\n${columns(describeKeys(kind, keys))}`.trimEnd();
  });
}

export function analysisHelp(analysis: Analysis): string {
  const { name, title, description, needs, inputRoles, params, ownParams } = describeAnalysis(analysis);
  const own = [...ownParams, "seed"], others = Object.keys(params.properties ?? {}).filter((key) => !own.includes(key));
  const repeat = analysis.needs.inputCount ? "" : " Repeat it for each.";
  const inputs = inputRoles.map((role) => ["--input FILE", `${INPUTS[role]}.${repeat}`]);
  return [
    `${title}\n${wrap(description)}`,
    `Usage: stipple run ${name}${needs.data === "none" ? "" : " FILE"} [OPTIONS]`,
    `Parameters:\n${columns(describeKeys(params, own, name))}`,
    ...ownParams.flatMap((key) => describeKinds(key, asSchema(params.properties?.[key]))),
    ...others.length > 0 ? [`Reading files:\n${columns(describeKeys(params, others, name))}`] : [],
    `Options:\n${columns([...inputs, ...OPTIONS])}`,
    wrap(
      "A list or an object may also be given as JSON, or as the name of a .json or .geojson file. The window may also be a zipped shapefile, a GeoPackage, KML or a table of corners, and the period a table of starts and ends.",
    ),
  ].join("\n\n");
}

export function analysesHelp(): string {
  return [
    USAGE,
    `Analyses:\n${columns(analyses.map(({ name, description }) => [name, description]))}`,
    `Options:\n${columns([["--input FILE", "A further file, for the analyses that take one."], ...OPTIONS])}`,
    'Every parameter is also a flag: "stipple run ANALYSIS --help" lists them.',
  ].join("\n\n");
}
