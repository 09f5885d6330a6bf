import type { Source } from "../../core/data/types.ts";
import { Random } from "../../core/numeric/random.ts";
import { markdownTable, type Notebook, tableFile } from "./notebook.ts";

const STUDIES = 500;

/** Each replicate has `points` points: uniform, or `share` of them about eight centres on the unit torus. */
interface Condition {
  replicates: number;
  points: number;
  share?: number;
}

function drawPattern({ points, share = 0 }: Condition, random: Random): number[][] {
  const anywhere = () => [random.uniform(), random.uniform()], centres = Array.from({ length: 8 }, anywhere);
  const inCluster = () => centres[random.below(8)].map((value) => (value + 0.03 * random.normal() + 1) % 1);
  return Array.from({ length: points }, () => random.uniform() < share ? inCluster() : anywhere());
}

function drawStudy(conditions: Condition[], random: Random): Source {
  const rows = conditions.flatMap((condition, treatment) =>
    Array.from(
      { length: condition.replicates },
      (_, image) => drawPattern(condition, random).map((point) => [...point, image, treatment]),
    ).flat()
  );
  const names = ["x", "y", "image", "treatment"];
  return tableFile(Object.fromEntries(names.map((name, column) => [name, rows.map((row) => row[column])])));
}

async function rejectionRate(notebook: Notebook, conditions: Condition[], thin?: boolean): Promise<string> {
  const random = new Random(1, JSON.stringify(conditions));
  const params = { replicate: "image", condition: "treatment", window: [0, 1, 0, 1], permutations: 199, thin };
  let rejected = 0;
  for (let seed = 0; seed < STUDIES; seed++) {
    const { summary } = await notebook.run("compare-groups", { ...params, seed }, drawStudy(conditions, random));
    if (summary.verdict === "different") rejected++;
  }
  return `${(100 * rejected / STUDIES).toFixed(1)}%`;
}

async function level(notebook: Notebook): Promise<void> {
  const of = (replicates: number, points: number, share = 0): Condition => ({ replicates, points, share });
  const designs: [Condition[], thin?: boolean][] = [
    [[of(6, 50), of(6, 50)]],
    [[of(6, 50, 1), of(6, 50, 1)]],
    [[of(4, 50, 1), of(4, 50, 1), of(4, 50, 1)]],
    [[of(6, 40), of(6, 50)]],
    [[of(6, 20), of(6, 80)]],
    [[of(6, 20), of(6, 80)], false],
    [[of(4, 20), of(8, 80)]],
    [[of(4, 20), of(8, 80)], false],
  ];
  const rows = [];
  for (const [conditions, thin] of designs) {
    rows.push({
      Patterns: conditions[0].share ? "Clustered" : "Uniform",
      "Replicates × points": conditions.map(({ replicates, points }) => `${replicates} × ${points}`).join(", "),
      "`thin`": thin ?? "default",
      "Called different": await rejectionRate(notebook, conditions, thin),
    });
  }
  notebook.write("level", markdownTable(rows));
}

async function power(notebook: Notebook): Promise<void> {
  const rows = [];
  for (const share of [0.2, 0.3, 0.5]) {
    const rate = (replicates: number) =>
      rejectionRate(notebook, [{ replicates, points: 50 }, { replicates, points: 50, share }]);
    rows.push({
      "Points in clusters": `${100 * share}%`,
      "5 replicates": await rate(5),
      "10 replicates": await rate(10),
    });
  }
  notebook.write("power", markdownTable(rows));
}

export async function validate(notebook: Notebook): Promise<void> {
  await level(notebook);
  await power(notebook);
}
