import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { listJobs } from "../../store/job-lists.ts";
import { addHistory } from "../support/job-history.js";
import { changeStore } from "../support/server.js";
import { useServer } from "./test-server.js";

describe("a list of 10,000 jobs", () => {
  const server = useServer();
  const list = (client, query) => client.expect(200, "GET", `/api/jobs?${new URLSearchParams(query)}`);
  const plots = ({ items }) => items.map(({ headline }) => Number(headline.match(/plot (\d+)/)[1]));

  // Bob has the odd plots, on the redwoods. Those that end in 9 are private.
  before(() => changeStore(server.folder, (database) => addHistory(database, ["alice", "bob"], 10_000)));

  it("comes in pages, newest first, whose total counts only what the viewer may see", async () => {
    const pages = [[0, [9998, 9997, 9996]], [8997, [2, 1, 0]], [8999, [0]], [9000, []], [20_000, []]];
    for (const [offset, expected] of pages) {
      const page = await list(server.alice, { offset, limit: 3 });
      assert.deepEqual([plots(page), page.total], [expected, 9000]);
    }
    for (const client of [server.bob, server.root]) assert.equal((await list(client, {})).total, 10_000);
  });

  it("is searched by owner, dataset, state and headline, and filtered", async () => {
    const totals = [
      [{ search: "BOB redwood clustered done" }, 4000],
      [{ search: "alice redwood" }, 0],
      [{ search: "regular 1234" }, 1],
      [{ owner: "Bob" }, 4000],
      [{ dataset: "cells", state: "done", analysis: "classify" }, 5000],
      [{ state: "queued" }, 0],
    ];
    for (const [query, total] of totals) assert.equal((await list(server.alice, query)).total, total);
  });

  it("finds a job by its whole id, and not by a part of it", async () => {
    const [{ id }] = (await list(server.alice, { limit: 1 })).items;
    assert.deepEqual((await list(server.alice, { search: id })).items.map((job) => job.id), [id]);
    assert.equal((await list(server.alice, { search: id.slice(1) })).total, 0);
  });

  it("is never sorted for a page, and is counted from an index", () => {
    changeStore(server.folder, (database) => {
      const all = database.all.bind(database), plans = [];
      database.all = (sql, values) => {
        const plan = all(`EXPLAIN QUERY PLAN ${sql}`, values).map(({ detail }) => detail).join("\n");
        if (sql.includes("FROM jobs")) plans.push({ plan, isCount: sql.startsWith("SELECT count") });
        return all(sql, values);
      };
      for (const filter of [{}, { state: "done" }, { owner: "bob" }]) {
        listJobs(database, { name: "alice", admin: false }, { search: "", limit: 50, offset: 0, ...filter });
      }
      assert.equal(plans.length, 6);
      for (const { plan, isCount } of plans) {
        assert.doesNotMatch(plan, /TEMP B-TREE/);
        if (isCount) assert.match(plan, /jobs USING COVERING INDEX/);
      }
    });
  });
});
