import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { unzipSync } from "fflate";
import { occasionOfJob } from "../../core/export/provenance.ts";
import { resultToReport } from "../../core/export/report.ts";
import { plotToSvg } from "../../core/export/svg.ts";
import { tableDownloads } from "../../core/export/table-downloads.ts";
import { resultToJson } from "../../core/results/result-size.ts";
import { runAnalysis } from "../../core/run.ts";
import { addBlob } from "../../store/blobs.ts";
import { Database } from "../../store/database.ts";
import { databasePath } from "../../store/open-database.ts";

import { quickJob, serveFolder, standInEngine, useServer } from "./test-server.js";

const column = (rows, cell) => Array.from({ length: rows }, (_, row) => cell(row));
const AWKWARD = ['a,"b"', "]},[{", "\\", "=1+1", null, true, "line\nbreak", '\\"', "\\ud"];
const encode = (text) => new TextEncoder().encode(text);

/** A real result, with tables added whose text could mislead whatever does not parse it. */
async function largeResult(request) {
  const result = await runAnalysis(request),
    grid = { x: 0, y: 0, cellWidth: 1, cellHeight: 1, columns: 200, rows: 200 };
  Object.assign(result.tables, {
    long: { row: column(600_000, (row) => 1e15 + row) },
    words: { 'a"b': column(20_000, (row) => AWKWARD[row % AWKWARD.length]), 7: column(20_000, (row) => row / 7) },
    late: { name: column(2 ** 15 + 1, (row) => row === 2 ** 15 ? "é" : null) },
    even: { row: column(2 ** 15, (row) => row) },
    empty: { a: [], b: [] },
    heights: { z: column(40_000, (row) => row % 9), w: column(40_000, (row) => row % 5) },
    tiny: { a: [1, 2] },
  });
  result.labels.tables.heights = { title: "Heights", grid };
  return result;
}

describe("downloads of a large result", () => {
  /** The bytes of JSON that the services have been given to parse. */
  let parsed = 0, result, job, path;
  function startEngine() {
    const engine = standInEngine(new Map());
    return {
      ...engine,
      async run({ request }) {
        result = await largeResult(request);
        return { headline: result.headline, json: encode(JSON.stringify(result)) };
      },
      call(name, args) {
        if (args[0] instanceof Uint8Array) parsed += args[0].length;
        return engine.call(name, args);
      },
    };
  }
  const server = useServer({ startEngine });
  async function costOf(client, path) {
    parsed = 0;
    const { status, bytes } = await client.get(path);
    assert.equal(status, 200, path);
    return { bytes, parsed };
  }
  const assertSame = (bytes, text, what) => assert.ok(Buffer.from(bytes).equals(encode(text)), what);

  before(async () => {
    job = await server.alice.finished((await server.alice.submit(quickJob())).id);
    path = `/api/jobs/${job.id}`;
  });

  it("are those of the whole result, to the byte", async () => {
    const get = async (file) => (await costOf(server.alice, `${path}/${file}`)).bytes, [plot] = result.plots;
    for (const { stem, extension, write } of tableDownloads(result)) {
      assertSame(await get(`tables/${stem}.${extension}`), write(), `${stem}.${extension}`);
    }
    assertSame(
      await get(`plots/${plot.name}.svg`),
      plotToSvg(plot, result.tables, [], { width: "single", labels: {} }),
    );
    assertSame(await get("report.html"), resultToReport(result, occasionOfJob(job)), "the report");
    const files = unzipSync(await get("result.zip"), { filter: ({ name }) => name === "tiny.csv" });
    assertSame(files["tiny.csv"], "a\n1\n2\n", "the archive");
    assert.match((await server.alice.get(`${path}/tables/none.csv`)).body.error.message, /It has .*long.*tiny/);
  });

  it("parse only what they send", async () => {
    assert.ok((await costOf(server.alice, `${path}/tables/tiny.csv`)).parsed < 20);
    assert.ok((await costOf(server.alice, `${path}/request`)).parsed < 2000);
    for (const file of [`plots/${result.plots[0].name}.svg`, "report.html"]) {
      assert.ok((await costOf(server.alice, `${path}/${file}`)).parsed < job.bytes / 6, file);
    }
  });

  it("are made no faster than they are read", async () => {
    parsed = 0;
    using socket = await Deno.connect({ hostname: "127.0.0.1", port: Number(new URL(server.url).port) });
    const headers = `Host: localhost\r\nAuthorization: Bearer ${server.alice.token}`;
    await socket.write(encode(`GET ${path}/tables/long.csv HTTP/1.1\r\n${headers}\r\n\r\n`));
    await socket.read(new Uint8Array(100));
    for (let before = -1; parsed > before; await sleep(400)) before = parsed;
    // The system's own buffers take some megabytes.
    assert.ok(parsed < 8e6, `${parsed} of 10 million bytes`);
  });

  it("cost as little for a result that the first release stored", async () => {
    const fixture = (ending) => new URL(`../fixtures/store-1.${ending}`, import.meta.url);
    const { tokens, results } = JSON.parse(Deno.readTextFileSync(fixture("json"))), folder = Deno.makeTempDirSync();
    const [id] = Object.keys(results).map((key) => key.split("/")[3] ?? key);
    Deno.writeFileSync(databasePath(folder), Deno.readFileSync(fixture("db")));
    const old = new Database(databasePath(folder));
    old.transaction(() => {
      const blob = addBlob(old, "alice", encode(JSON.stringify(result)));
      old.run("UPDATE jobs SET result = :blob WHERE id = :id", { blob, id });
    });
    old.close();
    try {
      await using upgraded = await serveFolder(folder, { startEngine });
      const { bytes, parsed } = await costOf(upgraded.client(tokens.alice), `/api/jobs/${id}/tables/tiny.csv`);
      assertSame(bytes, "a\n1\n2\n");
      assert.ok(parsed < 20);
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
});

describe("a result over 512 MB", () => {
  const server = useServer({ flags: ["--max-memory-mb", "100000"] });

  it("is refused at the start", async () => {
    const params = { model: { name: "uniform", n: 2e6 }, window: column(32, (i) => i % 2) };
    const { status, body } = await server.alice.post("/api/jobs", { analysis: "simulate", params });
    assert.equal(status, 400);
    assert.match(body.error.message, /result would take about \d+ MB, and a result can hold 512 MB. Try fewer/);
  });

  it("that was not foreseen fails with the limit", () => {
    const tooLong = { toJSON: () => "x".repeat(2 ** 29) };
    assert.throws(() => resultToJson(tooLong), { name: "InputError", message: /512 MB/ });
  });
});
