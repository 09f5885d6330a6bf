import type { Cell } from "../../results/result.ts";
import { formatNumber } from "../../text/format.ts";
import type { LegendEntry } from "./legend.ts";
import type { Look } from "./looks.ts";
import { SERIES } from "./palette.ts";
import { DOT_SHAPES } from "./shapes.ts";

/** The points of one value of the column that colours a map. */
export interface Category {
  /** What a reader hides it by. Numbered categories too many to list share one. */
  key: string;
  label: string;
  look: Look;
  rows: number[];
}

/** Seven colours and five shapes make this many looks. */
const LOOKS = SERIES.length * DOT_SHAPES.length;
const NO_CATEGORY: Look = { colour: "band", width: 1.4 },
  RARE: Look = { colour: "muted", width: 1.4, shape: "diamond" };
const collator = new Intl.Collator("en", { numeric: true });

function lookAt(turn: number, isShaped: boolean): Look {
  return {
    colour: SERIES[turn % SERIES.length],
    width: 1.4,
    shape: isShaped ? DOT_SHAPES[turn % DOT_SHAPES.length] : "circle",
  };
}

function entryOf({ key, label, look }: Omit<Category, "rows">): LegendEntry {
  return { key, label, swatches: [{ mark: "points", look }] };
}

/**
 * Names are sorted, so that a type looks the same in every figure. Where there are more of them than looks, the rarest
 * share one, which `legend` says in a line and `fullLegend` lists.
 */
export function colourCategories(
  cells: Cell[],
  column: string,
): { categories: Map<Cell, Category>; legend: LegendEntry[]; fullLegend: LegendEntry[] } {
  const rowsOf = Map.groupBy(cells.keys(), (row) => cells[row]);
  const names = [...rowsOf.keys()].filter((name) => name !== null),
    areNumbers = names.every((name) => typeof name === "number");
  names.sort((a, b) => areNumbers ? Number(a) - Number(b) : collator.compare(String(a), String(b)));
  const areUnlisted = areNumbers && names.length > SERIES.length;
  const commonest = new Set(names.toSorted((a, b) => rowsOf.get(b)!.length - rowsOf.get(a)!.length).slice(0, LOOKS));
  let turn = 0;
  const categories = new Map<Cell, Category>(names.map((name) => [name, {
    key: areUnlisted ? "numbered" : `category/${name}`,
    label: typeof name === "string" ? name : `${column} ${name}`,
    look: areUnlisted || commonest.has(name) ? lookAt(turn++, !areUnlisted) : RARE,
    rows: rowsOf.get(name)!,
  }]));
  const listed = areUnlisted
    ? [{ label: `Coloured by ${column}: ${formatNumber(names.length)} values, so colours repeat`, swatches: [] }]
    : [...categories.values()].map(entryOf);
  const none = { key: "none", label: `No ${column}`, look: NO_CATEGORY, rows: rowsOf.get(null) ?? [] };
  const last = none.rows.length > 0 ? [entryOf(none)] : [],
    common = listed.filter(({ swatches }) => swatches[0]?.look !== RARE);
  const rare = { key: "rare", label: `${formatNumber(listed.length - common.length)} rarer`, look: RARE };
  return {
    // Points with no category lie under the others.
    categories: new Map([[null, none], ...categories]),
    legend: [...common, ...common.length < listed.length ? [entryOf(rare)] : [], ...last],
    fullLegend: [...listed, ...last],
  };
}
