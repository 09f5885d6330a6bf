import assert from "node:assert/strict";
import { describe, it } from "node:test";
import examples from "../../examples/examples.json" with { type: "json" };
import { sha256 } from "../../core/run.ts";
import { dataFile, textFile } from "../support/analysis.js";
import { eventsUntil, heldJob, quickJob, useServer } from "./test-server.js";

const cells = dataFile("cells.csv"), square = { window: [0, 1, 0, 1] };

describe("datasets", () => {
  const server = useServer();
  const post = (text, options = "{}") => server.alice.post(`/api/datasets?${new URLSearchParams({ options })}`, text);
  const total = async (client, path) => (await client.get(path)).body.total;

  it("has the examples, each with its credit and any window or period that was published", async () => {
    const { items } = (await server.alice.get("/api/datasets?example=true")).body;
    assert.deepEqual(items.map(({ id }) => id), examples.map(({ id }) => id));
    assert.partialDeepStrictEqual(Object.fromEntries(items.map(({ id, rows }) => [id, rows])), {
      redwood: 62,
      cells: 42,
      "japanese-pines": 65,
      "japanese-pines-204": 204,
      thomas: 1236,
      "matsushiro-large": 49,
      "matsushiro-small": 273,
    });
    for (const { id, description, options } of examples) {
      assert.match(description, /spatstat\.data|Meteorological|Geological Survey|USGS|simulated/i, id);
      if (!options?.window && !options?.period) continue;
      const { pattern, events } = (await server.alice.get(`/api/datasets/${id}/preview`)).body;
      assert.ok(pattern?.windowEstimated === false || events?.periodEstimated === false, id);
    }
    assert.equal((await server.alice.delete("/api/datasets/cells")).status, 403);
  });

  it("keeps a large upload whole, also when it comes in pieces of unknown length", async () => {
    const rows = Array.from({ length: 3000 }, (_, i) => `${i},${i * 7 % 3001},${"note".repeat(100)}`);
    const { bytes } = textFile(["x,y,remark", ...rows].join("\n"));
    const pieces = ReadableStream.from([bytes.slice(0, 1000), bytes.slice(1000)]);
    for (const body of [bytes, pieces]) {
      const dataset = await server.alice.expect(201, "POST", "/api/datasets?name=large.csv", body);
      assert.deepEqual([dataset.bytes, dataset.rows, dataset.sha256], [bytes.length, 3000, await sha256(bytes)]);
      assert.equal(await sha256((await server.bob.get(`/api/datasets/${dataset.id}/file`)).bytes), dataset.sha256);
    }
  });

  it("takes a file and its options from a form", async () => {
    const form = new FormData();
    form.set("file", new File([cells.bytes], "from-form.csv"));
    form.set("options", JSON.stringify(square));
    const { name, options, sha256: hash } = await server.alice.expect(201, "POST", "/api/datasets", form);
    assert.deepEqual([name, options, hash], ["from-form.csv", square, await sha256(cells.bytes)]);
    form.delete("file");
    assert.equal((await server.alice.post("/api/datasets", form)).body.error.field, "file");
  });

  it("heeds a form's name and privacy, and refuses what it would pass over", async () => {
    const send = (query, ...parts) => {
      const form = new FormData();
      for (const part of [["file", new File([cells.bytes], "a.csv")], ...parts]) form.append(...part);
      return server.alice.post(`/api/datasets${query}`, form);
    };
    const { id, name } = (await send("", ["private", "true"], ["name", "Mine"])).body;
    assert.deepEqual([name, (await server.bob.get(`/api/datasets/${id}`)).status], ["Mine", 404]);
    const refusals = {
      privat: await send("?privat=true"),
      window: await send("", ["window", "[0,1,0,1]"]),
      file: await send("", ["file", new File([cells.bytes], "b.csv")]),
      status: await server.alice.get("/api/jobs?status=failed"),
    };
    for (const [field, { status, body }] of Object.entries(refusals)) {
      assert.deepEqual([status, body.error.field], [400, field]);
    }
  });

  it("names curl's -d where a file has lost its line breaks", async () => {
    const headers = {
      Authorization: `Bearer ${server.alice.token}`,
      "Content-Type": "application/x-www-form-urlencoded",
    };
    const send = async (body) =>
      (await fetch(`${server.url}/api/datasets/preview`, { method: "POST", headers, body })).json();
    assert.match((await send("x,y1,23,4")).error.message, /--data-binary/);
    for (const body of ["x,y\n1,2\n3,4", "[[1,2],[3,4]]"]) assert.equal((await send(body)).rows, 2);
  });

  it("refuses what no option could mend, names the cause, and stores nothing", async () => {
    const before = await total(server.alice, "/api/datasets");
    const refusals = [
      [await post(""), /empty/i],
      [await post(Uint8Array.from({ length: 999 }, (_, i) => i * i % 251)), /table|text/i],
      [await post("x,y\n"), /rows/i],
      [await post(dataFile("formats/typo.csv").bytes), /line 4.*"O\.6"/],
      [await post("x,y\n0,0\n1,1\n5,5", JSON.stringify(square)), /outside the window/],
      [await post("x,y,time\n0,0,1\n1,1,2\n5,5,3", JSON.stringify(square)), /outside the window/],
      [await post(cells.bytes, '{"columns":{"x":"east","y":"y"}}'), /east/],
      [await post(cells.bytes, '{"windw":[]}'), /Unknown parameter "windw"/],
      [await post(cells.bytes, "{window"), /must be JSON/],
      [await post(cells.bytes, `{"window":${"[".repeat(99)}${"]".repeat(99)}}`), /nested/],
    ];
    for (const [{ status, body }, cause] of refusals) {
      assert.equal(status, 400, String(cause));
      assert.match(body.error.message, cause);
    }
    assert.equal(await total(server.alice, "/api/datasets"), before);
  });

  it("takes a file that needs an option, and lets a job give it", async () => {
    const { id, problem, kinds } = await server.alice.upload(textFile("a,b,c,d\n1,9,3,0\n2,7,3,4\n3,8,0,0\n"));
    assert.deepEqual([problem.field, kinds], ["columns", []]);
    assert.equal((await server.alice.post("/api/jobs", quickJob(id))).body.error.field, "columns");
    const params = { columns: { x: "c", y: "d" }, window: [0, 5, 0, 5] };
    const job = await server.alice.submit({ analysis: "graph", dataset: id, params: { graph: "mst", ...params } });
    assert.equal((await server.alice.result(job.id)).summary.totalLength, 7);
  });

  it("previews a file without storing it", async () => {
    const before = await total(server.alice, "/api/datasets");
    assert.equal((await server.alice.post("/api/datasets/preview", cells.bytes)).body.pattern.count, 42);
    assert.equal(await total(server.alice, "/api/datasets"), before);
  });

  it("checks new options, and leaves earlier jobs with the old ones", async () => {
    const { id } = await server.alice.upload(cells, square), job = await server.alice.submit(heldJob(id));
    const change = (window) => server.alice.patch(`/api/datasets/${id}`, { name: "Ærø", options: { window } });
    assert.equal((await change([0, 0.5, 0, 1])).status, 400);
    assert.deepEqual((await change([0, 2, 0, 2])).body.options.window, [0, 2, 0, 2]);
    (await server.held(job.id)).release();
    assert.deepEqual((await server.alice.result(job.id)).params.window, square.window);
    for (const list of ["datasets", "jobs"]) assert.equal(await total(server.bob, `/api/${list}?search=æRØ`), 1);
  });

  it("keeps a name as text in headers and searches", async () => {
    const name = `../a"b\r\nSet-Cookie: x=%'; <é>.csv`, { id } = await server.alice.upload({ ...cells, name });
    const { headers } = await server.alice.get(`/api/datasets/${id}/file`);
    assert.match(headers.get("Content-Disposition"), /^attachment; filename="[\w. -]+"; filename\*=UTF-8''[\w.%-]+$/);
    const { items } = (await server.alice.get(`/api/datasets?search=${encodeURIComponent("%';")}`)).body;
    assert.deepEqual(items.map((found) => found.name), [name]);
  });

  it("keeps others' results when a dataset is deleted, and refuses while a job needs it", async () => {
    const { id } = await server.alice.upload(cells, square), job = await server.bob.submit(heldJob(id));
    assert.match((await server.alice.expect(409, "DELETE", `/api/datasets/${id}`)).error.message, /1 unfinished job/);
    (await server.held(job.id)).release();
    const result = await server.bob.result(job.id), { storedBytes } = (await server.alice.get("/api/me")).body;
    await server.alice.expect(204, "DELETE", `/api/datasets/${id}`);
    assert.deepEqual(await server.bob.result(job.id), result);
    assert.partialDeepStrictEqual((await server.bob.job(job.id)).dataset, { id, name: "cells.csv", deleted: true });
    const freed = storedBytes - (await server.alice.get("/api/me")).body.storedBytes;
    assert.ok(freed > cells.bytes.length && freed < cells.bytes.length + 200, "the file, with its name and options");
    assert.equal((await server.alice.post("/api/jobs", quickJob(id))).status, 404);
  });

  it("hides a job that has a private input, also once the input is deleted", async () => {
    const input = await server.alice.upload(dataFile("matsushiro-small.csv"), {}, { private: true });
    const params = { selfTerms: 1, inputTerms: 1, bootstrap: 0, seed: heldJob().params.seed };
    const request = { analysis: "fit-intensity", dataset: "matsushiro-large", inputs: [input.id], params };
    assert.equal((await server.bob.expect(404, "POST", "/api/jobs", request)).error.field, "inputs");
    const job = await server.alice.submit(request);
    assert.equal(job.private, true);
    await server.alice.post(`/api/jobs/${job.id}/cancel`);
    await server.alice.expect(204, "DELETE", `/api/datasets/${input.id}`);
    assert.equal((await server.bob.get(`/api/jobs/${job.id}`)).status, 404);
    const search = `/api/jobs?search=${job.id}`;
    assert.deepEqual([await total(server.alice, search), await total(server.bob, search)], [1, 0]);
  });

  it("hides a dataset's jobs from the moment that it is marked private, in open streams too", async () => {
    const { id } = await server.alice.upload(cells, square);
    const job = await server.held((await server.alice.submit(heldJob(id))).id);
    const one = await server.bob.events(`/api/jobs/${job.id}/events`), all = await server.bob.events("/api/events");
    await eventsUntil(all, ({ data }) => data.id === job.id);
    await server.alice.patch(`/api/datasets/${id}`, { private: true });
    job.onProgress({ stage: "Secret", done: 1, total: 2, secondsLeft: null });
    assert.doesNotMatch(JSON.stringify(await Array.fromAsync(one)), /Secret/);
    await server.alice.expect(204, "DELETE", `/api/jobs/${job.id}`);
    const marker = await server.alice.submit(quickJob());
    assert.ok(!JSON.stringify(await eventsUntil(all, ({ data }) => data.id === marker.id)).includes(job.id));
    await all.return();
  });

  it("keeps a private dataset's later name and description from those who ran jobs on it", async () => {
    const { id } = await server.alice.upload(cells, square), job = await server.bob.submit(quickJob(id));
    await server.alice.patch(`/api/datasets/${id}`, { private: true, name: "Embargoed", description: "Donor Q" });
    assert.equal((await server.bob.job(job.id)).dataset.name, "cells.csv");
    const search = "/api/jobs?search=donor";
    assert.deepEqual([await total(server.alice, search), await total(server.bob, search)], [1, 0]);
  });

  it("saves a simulation as a dataset, with its window or period", async () => {
    const cases = [
      [{ model: { name: "uniform", n: 30 }, window: [0, 2, 0, 3, 0, 1] }, "pattern", "points"],
      [{ model: { name: "hawkes", mu: 1, decay: 1, selfMass: 0.3 }, period: [0, 50] }, "events", "events"],
    ];
    for (const [params, kind, table] of cases) {
      const job = await server.alice.submit({ analysis: "simulate", params: { ...params, seed: 1 } });
      const [column] = Object.values((await server.alice.result(job.id)).tables[table]);
      const { kinds, rows, options } = await server.bob.expect(201, "POST", `/api/jobs/${job.id}/dataset`);
      assert.deepEqual([kinds, rows, options.window, options.period], [
        [kind],
        column.length,
        params.window,
        params.period,
      ]);
    }
  });
});
