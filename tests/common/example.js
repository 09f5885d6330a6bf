const FOLDER = new URL("../../examples/", import.meta.url);
const listed = JSON.parse(Deno.readTextFileSync(new URL("examples.json", FOLDER)));
const files = [...Deno.readDirSync(FOLDER)].map(({ name }) => name);

/** A file of `examples`, with the options that it is offered with. Its extension may be left out. */
export function exampleFile(given) {
  const id = given.replace(/\.\w+$/, ""), name = files.find((name) => name.startsWith(`${id}.`));
  const options = listed.find((example) => example.id === id)?.options;
  return { name, bytes: Deno.readFileSync(new URL(name, FOLDER)), options };
}

export function exampleRequest({ name, example: { dataset, inputs = [], params } }) {
  return {
    analysis: name,
    data: dataset && exampleFile(dataset),
    inputs: inputs.map(exampleFile),
    params: { seed: 1, ...params },
  };
}

function changeTable(source, change) {
  if (!source.name.endsWith(".csv")) return source;
  const [header, ...rows] = new TextDecoder().decode(source.bytes).trim().split(/\r?\n/).map((line) => line.split(","));
  const text = [header, ...change(rows, header)].map((row) => row.join(",")).join("\n");
  return { ...source, bytes: new TextEncoder().encode(text) };
}

function changeFiles(request, change) {
  return { ...request, data: change(request.data), inputs: request.inputs.map(change) };
}

export function withRows(request, change) {
  return changeFiles(request, (source) => changeTable(source, change));
}

/** Whether all its places and times are plain numbers in tables, which `moved` can change. */
export function isMovable({ data, inputs }) {
  const isPlain = ({ name, bytes }) =>
    name.endsWith(".csv") && !/\d{4}-\d\d-\d\d/.test(new TextDecoder().decode(bytes));
  return [data, ...inputs].every(isPlain);
}

/** The same data with every coordinate and time changed by `move`, and named units. */
export function moved(request, move) {
  const moveAll = (value) =>
    Array.isArray(value) ? value.map(moveAll) : typeof value === "number" ? move(value) : value;
  const moveOptions = ({ window, period, ...others } = {}) => ({
    ...others,
    ...window && { window: moveAll(window) },
    ...period && { period: moveAll(period) },
  });
  const moveRows = (rows, header) =>
    rows.map((row) => row.map((cell, i) => /^(x|y|z|t|time|days?)$/.test(header[i]) ? move(Number(cell)) : cell));
  const changed = changeFiles(request, (source) => ({
    ...changeTable(source, moveRows),
    options: { ...moveOptions(source.options), lengthUnit: "km", timeUnit: "days" },
  }));
  return { ...changed, params: moveOptions(request.params) };
}
