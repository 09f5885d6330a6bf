import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { setImmediate } from "node:timers/promises";
import { openData } from "../../core/data/open-data.ts";
import { createWindow } from "../../core/geometry/window.ts";
import { ServiceLine } from "../../workers/services/service-line.ts";
import { until } from "../support/api-client.js";
import { outline, plotFile } from "./plots.js";
import { probeEngine, probeJob } from "./probe.js";
import { quickJob, useServer } from "./test-server.js";

describe("the line for checks", () => {
  it("keeps threads for users who have none, gives turns in rotation, and forgets a client that leaves", async () => {
    const running = new Map(), answers = [], leaving = new AbortController();
    const line = new ServiceLine({ call: (_, [label]) => new Promise((resolve) => running.set(label, resolve)) }, 60);
    const ask = (label, signal = new AbortController().signal) =>
      answers.push(line.for(label[0], signal)("checkRequest", () => [label]).catch(({ message }) => message));
    const finish = async (...labels) => {
      for (const label of labels) {
        running.get(label)(label);
        running.delete(label);
        await setImmediate();
      }
      await setImmediate();
      return [...running.keys()].join(" ");
    };
    for (const label of ["a1", "a2", "a3", "a4", "b1", "b2", "c1", "d1"]) ask(label);
    ask("e1", leaving.signal);
    assert.equal(await finish(), "a1 a2 b1 c1");
    leaving.abort();
    assert.equal(await finish("a1"), "a2 b1 c1 d1");
    assert.equal(await finish("b1", "c1", "d1"), "a2 b2");
    assert.equal(await finish("a2", "b2"), "a3 a4");
    assert.equal(await finish("a3", "a4"), "");
    assert.match((await Promise.all(answers)).at(-1), /client left/);
  });
});

describe("the check of a batch", () => {
  it("indexes its outline once for all the groups", async () => {
    const data = await openData({ data: plotFile() }, { window: outline(50) }, 1);
    const windows = data.groups("species").map((group) => createWindow(group.pattern().window));
    assert.deepEqual([windows.length, new Set(windows).size], [2, 1]);
  });
});

describe("checks that would never end", () => {
  const endless = probeJob({ checkMilliseconds: 3_600_000 });

  describe("with no time limit to speak of", () => {
    const server = useServer({ flags: ["--workers=1", "--max-check-seconds=3600"], startEngine: probeEngine });

    it("hold up nobody else, and stop when their client leaves", async () => {
      const leaving = new AbortController(), headers = { Authorization: `Bearer ${server.alice.token}` };
      const request = { method: "POST", headers, body: JSON.stringify(endless), signal: leaving.signal };
      const sent = Array.from({ length: 6 }, () => fetch(`${server.url}/api/jobs`, request).catch(() => {}));
      const { id } = await server.bob.submit(quickJob((await server.bob.upload(plotFile())).id));
      await server.bob.result(id);
      await server.alice.expect(200, "GET", `/api/jobs/${id}/tables/curve.csv`);
      leaving.abort();
      await Promise.all(sent);
      await until(() => server.logs.filter(({ user, status }) => user === "alice" && status === 400).length === 6);
      await server.alice.upload(plotFile());
      assert.equal((await server.alice.get("/api/jobs?owner=alice")).body.total, 0);
    });
  });

  describe("under a limit of a second", () => {
    const server = useServer({ flags: ["--workers=1", "--max-check-seconds=1"], startEngine: probeEngine });

    it("are refused, with what to try", async () => {
      const { error } = await server.alice.expect(422, "POST", "/api/jobs", endless);
      assert.match(error.message, /limit of 1 second\. Try a smaller file/);
    });
  });
});
