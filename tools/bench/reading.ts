// Measures the reading of large files. Each is read in a process of its own, so that its peak memory is its own.
import process from "node:process";
import { openData } from "../../core/data/open-data.ts";
import { Random } from "../../core/numeric/random.ts";
import { peakMegabytes } from "./peak-memory.ts";

const random = new Random(1);
const degrees = (from: number): string => (from + random.uniform()).toFixed(4);

const FILES: Record<string, { header: string; row(i: number): string }> = {
  "Times": { header: "time", row: (i) => String(i + random.uniform()) },
  "Points": { header: "x,y", row: () => `${random.uniform()},${random.uniform()}` },
  "Catalogue": {
    header: "time,latitude,longitude,place",
    row: (i) => `${new Date(1e12 + 1e5 * i).toISOString()},${degrees(36)},${degrees(138)},"Nagano, Japan"`,
  },
};

async function measure(path: string): Promise<void> {
  const bytes = Deno.readFileSync(path), before = process.cpuUsage();
  const data = await openData({ data: { name: path, bytes } }, {}, 1);
  for (const kind of data.kinds()) data[kind]();
  const { user, system } = process.cpuUsage(before), peak = peakMegabytes();
  console.log(`${Math.round(bytes.length / 1e6)} | ${((user + system) / 1e6).toFixed(1)} | ${Math.round(peak)}`);
}

function measureAll(path: string): void {
  console.log("| File | Rows | Size (MB) | CPU time (s) | Peak memory (MB) |\n| --- | --: | --: | --: | --: |");
  for (const [name, { header, row }] of Object.entries(FILES)) {
    Deno.writeTextFileSync(path, `${header}\n`);
    for (let rows = 10_000; rows <= 2e6; rows += 10_000) {
      const lines = Array.from({ length: 10_000 }, (_, i) => `${row(rows + i)}\n`);
      Deno.writeTextFileSync(path, lines.join(""), { append: true });
      if (rows % 1e6 > 0) continue;
      const args = ["run", "-A", import.meta.url, path];
      const { stdout } = new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).outputSync();
      console.log(`| ${name} | ${rows.toLocaleString("en")} | ${new TextDecoder().decode(stdout).trim()} |`);
    }
  }
}

if (Deno.args[0]) await measure(Deno.args[0]);
else {
  const path = Deno.makeTempFileSync();
  try {
    measureAll(path);
  } finally {
    Deno.removeSync(path);
  }
}
