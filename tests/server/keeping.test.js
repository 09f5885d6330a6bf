import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { findAnalysis } from "../../core/registry.ts";
import { changeStore } from "../support/server.js";
import { only, outline, plotFile } from "./plots.js";
import { heldJob, quickJob, useServer } from "./test-server.js";

describe("finding jobs", () => {
  const server = useServer(), ids = {};
  const found = async (query, client = server.bob) => {
    const { items } = await client.expect(200, "GET", `/api/jobs?${new URLSearchParams(query)}`);
    return items.map(({ id }) => Object.keys(ids).find((name) => ids[name] === id)).join(" ");
  };

  before(async () => {
    const emile = server.addUser("Émile"), { alice } = server;
    const { id } = await alice.upload(plotFile(), only("maple"), { project: "Forest" });
    await emile.upload(plotFile("wood.csv"));
    const labels = { name: "Figure 2", notes: "Ask Zoë about the\nedge", tags: ["draft", " paper  one ", "draft"] };
    const jobs = {
      maple: [alice, { ...quickJob(id), ...labels }, "2024-03-03T23:30:00.000Z"],
      oak: [alice, { ...quickJob(id, only("oak")), project: "Oaks", tags: ["draft"] }, "2024-03-04T12:00:00.000Z"],
      tree: [emile, { analysis: "graph", dataset: "thomas" }, "2023-11-20T12:00:00.000Z"],
      secret: [alice, { ...quickJob(), private: true, project: "Patent", tags: ["hush"] }, new Date().toISOString()],
    };
    for (const [name, [client, job, at]] of Object.entries(jobs)) {
      const { id } = await client.finished((await client.submit(job)).id);
      changeStore(server.folder, (store) => store.run("UPDATE jobs SET created_at = :at WHERE id = :id", { id, at }));
      ids[name] = id;
    }
  });

  it("names what each analysed, and files it with its dataset", async () => {
    const [maple, oak] = await Promise.all([ids.maple, ids.oak].map(server.bob.job));
    assert.deepEqual([maple.dataset.selection, oak.dataset.selection], ["species = maple", "species = oak"]);
    assert.deepEqual([maple.title, oak.title], ["Figure 2", findAnalysis("curve").title]);
    assert.deepEqual([maple.project, oak.project, maple.tags], ["Forest", "Oaks", ["draft", "paper one"]]);
  });

  it("searches everything that the list shows, whatever the case and accents", async () => {
    const searches = {
      maple: "maple",
      "plot.csv (species = oak)": "oak",
      [findAnalysis("graph").title]: "tree",
      "figure ZOE edge": "maple",
      "oaks draft": "oak",
      "paper one": "maple",
      Émile: "tree",
      emile: "tree",
      hush: "",
    };
    for (const [search, expected] of Object.entries(searches)) assert.equal(await found({ search }), expected, search);
    for (const path of ["users", "datasets"]) {
      assert.equal((await server.root.get(`/api/${path}?search=Émile`)).body.total, 1, path);
    }
  });

  it("searches and filters by date, in the reader's time zone", async () => {
    const queries = [
      [{ search: "3 Mar 2024, 23:30" }, "maple"],
      [{ search: "4 March 2024", timeZone: "Asia/Tokyo" }, "oak maple"],
      [{ search: "March 4, 2024 draft" }, "oak"],
      [{ search: "2024-03" }, "oak maple"],
      [{ search: "20/11/2023" }, "tree"],
      [{ search: "2023" }, "tree"],
      [{ search: "31 Feb 2024" }, ""],
      [{ search: "today" }, "secret"],
      [{ from: "2023-11-21", to: "2024-03-03" }, "maple"],
      [{ to: "2024-03-03", timeZone: "Europe/Paris" }, "tree"],
    ];
    for (const [query, expected] of queries) {
      assert.equal(await found(query, server.alice), expected, JSON.stringify(query));
    }
    for (const query of ["timeZone=Mars", "from=2024-02-30"]) await server.bob.expect(400, "GET", `/api/jobs?${query}`);
  });

  it("filters by project and tag, and lists only those that the viewer can see", async () => {
    assert.deepEqual(
      await Promise.all([{ project: "Oaks" }, { project: "" }, { tag: "draft" }].map((query) => found(query))),
      ["oak", "tree", "oak maple"],
    );
    const labels = async (client, kind) =>
      (await client.get(`/api/${kind}`)).body.items.map(({ name, jobs }) => `${name} ${jobs}`);
    assert.deepEqual(await labels(server.bob, "projects"), ["Forest 1", "Oaks 1"]);
    assert.deepEqual(await labels(server.bob, "tags"), ["draft 2", "paper one 1"]);
    assert.deepEqual(await labels(server.alice, "tags"), ["draft 2", "hush 1", "paper one 1"]);
  });

  it("sorts by size, which is what a deletion frees", async () => {
    const { items } = (await server.alice.get("/api/jobs?sort=largest")).body, sizes = items.map(({ bytes }) => bytes);
    assert.deepEqual([items[0].id, sizes], [ids.tree, sizes.toSorted((a, b) => b - a)]);
    const used = async () => (await server.alice.get("/api/me")).body.storedBytes;
    const before = await used(), { bytes } = await server.alice.job(ids.oak);
    await server.alice.delete(`/api/jobs/${ids.oak}`);
    assert.equal(await used(), before - bytes);
  });

  it("finds a job by its new name only, and refuses to overwrite notes that were changed meanwhile", async () => {
    const path = `/api/jobs/${ids.maple}`, { notes } = await server.alice.job(ids.maple);
    await server.alice.expect(200, "PATCH", path, { name: "Plate 7", notes: "Mine", expected: { notes } });
    assert.deepEqual([await found({ search: "plate" }), await found({ search: "figure" })], ["maple", ""]);
    const { error } = await server.alice.expect(409, "PATCH", path, { notes: "Stale", expected: { notes } });
    assert.deepEqual([error.field, (await server.alice.job(ids.maple)).notes], ["notes", "Mine"]);
  });
});

describe("several jobs at a time", () => {
  const server = useServer({ flags: ["--max-running-jobs=1"] });
  const act = (body) => server.alice.expect(200, "POST", "/api/jobs/actions", body);

  it("are moved, tagged, cancelled and deleted, and those of others are refused one by one", async () => {
    const ids = [];
    for (let i = 0; i < 3; i++) ids.push((await server.alice.submit({ ...heldJob(), tags: ["old", `t${i}`] })).id);
    const bobs = await server.bob.submit(quickJob()),
      hidden = await server.bob.submit({ ...quickJob(), private: true });
    const change = { action: "change", project: "Thesis", addTags: ["new"], removeTags: ["old"] };
    const { done, refused } = await act({ ...change, ids: [bobs.id, ...ids, hidden.id, ids[0]] });
    assert.deepEqual([done.sort(), refused.map(({ error }) => error.code).sort()], [ids.toSorted(), [
      "forbidden",
      "not-found",
    ]]);
    assert.partialDeepStrictEqual(await server.alice.job(ids[1]), { project: "Thesis", tags: ["t1", "new"] });
    assert.equal((await server.bob.job(bobs.id)).project, "");

    await act({ action: "cancel", ids });
    const jobs = await Promise.all(ids.map(server.alice.job));
    assert.deepEqual(jobs.map(({ state, startedAt }) => [state, !!startedAt]), [["cancelled", true], [
      "cancelled",
      false,
    ], ["cancelled", false]]);
    await act({ action: "delete", ids });
    assert.deepEqual((await server.alice.get("/api/projects")).body.items, []);
  });
});

describe("a user's storage", () => {
  const server = useServer({ flags: ["--max-storage-mb=1"] });
  const used = async (client) => (await client.get("/api/me")).body.storedBytes;
  const window = outline(10_000), size = JSON.stringify(window).length;

  it("counts the options of datasets and jobs, and gives all back when they are deleted", async () => {
    const { alice } = server, datasets = [];
    for (let i = 0; i < 3; i++) datasets.push(`/api/datasets/${(await alice.upload(plotFile())).id}`);
    await alice.expect(200, "PATCH", datasets[0], { options: { window } });
    const job = await alice.submit(heldJob(datasets[0].split("/").at(-1)));
    assert.ok(await used(alice) > 2 * size);
    await alice.expect(422, "PATCH", datasets[1], { options: { window } });
    await alice.expect(422, "POST", "/api/jobs", heldJob(job.dataset.id));
    assert.deepEqual((await alice.get(datasets[1])).body.options, {});

    await alice.post(`/api/jobs/${job.id}/cancel`);
    for (const path of datasets) await alice.expect(204, "DELETE", path);
    assert.equal(await used(alice), (await alice.job(job.id)).bytes);
    await alice.delete(`/api/jobs/${job.id}`);
    assert.equal(await used(alice), 0);
    assert.equal(
      changeStore(server.folder, (store) => store.value("SELECT count(*) FROM datasets WHERE owner = 'alice'")),
      0,
    );
  });

  it("keeps a renamed dataset's extension", async () => {
    const { id } = await server.bob.upload(plotFile("trees.tsv"));
    await server.bob.patch(`/api/datasets/${id}`, { name: "Plot 3.2" });
    const { headers } = await server.bob.get(`/api/datasets/${id}/file`);
    assert.match(headers.get("Content-Disposition"), /filename="Plot 3\.2\.tsv"/);
  });
});
