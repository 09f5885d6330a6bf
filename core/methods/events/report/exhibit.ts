import type { Plot } from "../../../results/plot.ts";
import type { DraftTable, Label } from "../../../results/result.ts";

/** Tables, with their labels and the plots that draw on them. */
export interface Exhibit {
  tables: Record<string, DraftTable>;
  labels: Record<string, Label>;
  plots: Plot[];
}

export function tableExhibit(name: string, label: Label, table: DraftTable, ...plots: Plot[]): Exhibit {
  return { tables: { [name]: table }, labels: { [name]: label }, plots };
}

export function joinExhibits(exhibits: Exhibit[]): Exhibit {
  return {
    tables: Object.assign({}, ...exhibits.map(({ tables }) => tables)),
    labels: Object.assign({}, ...exhibits.map(({ labels }) => labels)),
    plots: exhibits.flatMap(({ plots }) => plots),
  };
}

/** The same exhibit under names and titles of its own, so that two can stand in one result. */
export function prefixExhibit({ tables, labels, plots }: Exhibit, prefix: string, heading: string): Exhibit {
  const rename = (name: string) => `${prefix}-${name}`;
  const retitle = <Titled extends { title: string }>(item: Titled) => ({ ...item, title: `${heading}: ${item.title}` });
  const repoint = (plot: Plot): Plot =>
    plot.kind === "chart"
      ? {
        ...plot,
        layers: plot.layers.map((layer) => "table" in layer ? { ...layer, table: rename(layer.table) } : layer),
      }
      : { ...plot, table: rename(plot.table) };
  return {
    tables: Object.fromEntries(Object.entries(tables).map(([name, table]) => [rename(name), table])),
    labels: Object.fromEntries(Object.entries(labels).map(([name, label]) => [rename(name), retitle(label)])),
    plots: plots.map((plot) => retitle({ ...repoint(plot), name: rename(plot.name) })),
  };
}

/** What stands for a source in the names of tables and plots. */
export function sourceSlug(source: number): string {
  return source === 0 ? "self" : `input-${source}`;
}

/** "per day" */
export function perTime(unit?: string): string {
  return `per ${unit?.replace(/s$/, "") ?? "unit time"}`;
}
