// Writes docs/parameters.md from the registry: deno task docs
import { alternatives, asSchema, choices, kindName, type Schema } from "../../cli/run/schema.ts";
import { type AnalysisDescription, listAnalyses } from "../../core/mod.ts";

export const PAGE = new URL("../../docs/parameters.md", import.meta.url);

const INTRODUCTION = `# Parameters

Every analysis also takes a \`seed\`, which is chosen and recorded when left out. Those that read a file take the [data options](data.md) too. On the [command line](command-line.md) each parameter is a flag. \`deno task docs\` writes this page from the analyses' declarations.`;

const code = (value: unknown): string => `\`${typeof value === "string" ? value : JSON.stringify(value)}\``;

function bounds({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }: Schema): string {
  const limits = Object.entries({ "≥": minimum, ">": exclusiveMinimum, "≤": maximum, "<": exclusiveMaximum });
  const stated = limits.filter(([, limit]) => typeof limit === "number" && Math.abs(limit) < Number.MAX_SAFE_INTEGER);
  return stated.map(([sign, limit]) => ` ${sign} ${limit}`).join(",");
}

function length({ minItems, maxItems }: Schema): string {
  return minItems === maxItems ? `${maxItems}` : `up to ${maxItems}`;
}

function values(schema: Schema): string {
  const forms = alternatives(schema).map((form): string => {
    if (choices(form)) return choices(form)!.map(code).join(", ");
    if (kindName(form)) return "A [model](#models)";
    if (form.type === "object") {
      return form.properties ? code(`{ ${Object.keys(form.properties).join(", ")} }`) : "Object";
    }
    if (form.prefixItems) return `List of ${form.prefixItems.length}`;
    if (form.type === "array") return `List of ${length(form)}: ${values(asSchema(form.items))}`;
    const kind = { integer: "Integer", number: "Number", boolean: "True or false", string: "Text" }[String(form.type)];
    return (kind ?? "Any") + bounds(form);
  });
  return [...new Set(forms)].join("; or ");
}

function table({ properties = {}, required = [] }: Schema, keys: string[]): string {
  const rows = keys.map((key) => {
    const schema = asSchema(properties[key]);
    const fallback = schema.default !== undefined ? code(schema.default) : required.includes(key) ? "Required" : "";
    const cells = [code(key), values(schema), fallback, schema.description ?? schema.title ?? ""];
    return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  });
  return rows.length === 0
    ? "It has no parameters."
    : ["| Name | Values | Default | Meaning |", "|---|---|---|---|", ...rows].join("\n");
}

function analysisSection({ name, description, params, ownParams }: AnalysisDescription): string {
  return `## ${name}\n\n${description}\n\n${table(params, ownParams)}`;
}

function modelSection(model: Schema): string {
  const keys = Object.keys(model.properties ?? {}).filter((key) => key !== "name");
  return `### ${kindName(model)}\n\n${model.description}\n\n${table(model, keys)}`;
}

/** Every list within a schema, by its path, with the most items that it may have. */
export function listLimits(schema: Schema, path = ""): [path: string, limit?: number][] {
  const { type, properties = {}, items, prefixItems, maxItems } = schema;
  const forms = [...schema.anyOf ?? [], ...schema.oneOf ?? [], ...schema.allOf ?? []];
  return [
    ...type === "array" && !(prefixItems && !items) ? [[path, maxItems] as [string, number?]] : [],
    ...forms.flatMap((form) => listLimits(asSchema(form), path)),
    ...[items ?? [], prefixItems ?? []].flat().flatMap((item) => listLimits(asSchema(item), `${path}[]`)),
    ...Object.entries(properties).flatMap(([key, part]) => listLimits(asSchema(part), path ? `${path}.${key}` : key)),
  ];
}

/** Those that no table above shows: the data options, and lists within an object. */
function listSection(analyses: AnalysisDescription[]): string {
  const lists = analyses.flatMap(({ params, ownParams }) =>
    listLimits(params).filter(([path]) => !path.startsWith("inputOptions[]") && !ownParams.includes(path))
  );
  const rows = new Set(lists.map(([path, limit]) => `| ${code(path)} | ${limit} |`));
  return [
    "## Further limits on lists\n",
    "These are for the data options, which `inputOptions` repeats for each input, and for lists within a parameter. A GeoJSON window is limited by the size of a request, 16 MB.\n",
    "| List | Most items |",
    "|---|--:|",
    ...[...rows].sort(),
  ].join("\n");
}

export function parameterManual(): string {
  const analyses = listAnalyses();
  const models = alternatives(asSchema(analyses.find(({ name }) => name === "simulate")!.params.properties?.model));
  return [
    INTRODUCTION,
    ...analyses.map(analysisSection),
    "## Models\n\nA model is an object with its `name` and these parameters.",
    ...models.map(modelSection),
    listSection(analyses),
  ].join("\n\n") + "\n";
}

if (import.meta.main) Deno.writeTextFileSync(PAGE, parameterManual());
