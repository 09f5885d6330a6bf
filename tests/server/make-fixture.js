// Writes tests/fixtures/store-N.db for a new store format N, and beside it what the API said of that store.
// Run it once, after adding a migration: deno run -A tests/server/make-fixture.js
import { fileURLToPath } from "node:url";
import { sha256 } from "../../core/run.ts";
import { backUp } from "../../store/backup.ts";
import { MIGRATIONS } from "../../store/migrations.ts";
import { dataFile } from "../support/analysis.js";
import { until } from "../support/api-client.js";
import { changeStore, startServer } from "../support/server.js";

const stem = fileURLToPath(new URL(`../fixtures/store-${MIGRATIONS.length}`, import.meta.url));
const server = await startServer({ flags: ["--workers=1", "--max-running-jobs=1"] });
try {
  const root = server.addUser("root", { admin: true });
  const [alice, bob, gone] = ["alice", "bob", "gone"].map((name) => server.addUser(name));
  await root.patch("/api/users/gone", { disabled: true });

  const upload = (query) => alice.upload(dataFile("cells.csv"), { window: [0, 1, 0, 1] }, query);
  const secret = await upload({ private: true }), deleted = await upload();
  const submit = (analysis, dataset, params, inputs) =>
    alice.submit({ analysis, dataset, inputs, params: { seed: 1, ...params } });
  const done = [
    await submit("classify", secret.id, { simulations: 39, statistics: ["G"] }),
    await submit("graph", deleted.id, { graph: "mst" }),
    await submit("fit-intensity", "matsushiro-large", { selfTerms: 1, inputTerms: 1, bootstrap: 0 }, [
      "matsushiro-small",
    ]),
  ];
  const results = {};
  for (const { id } of done) {
    await alice.result(id);
    results[id] = await sha256((await alice.get(`/api/jobs/${id}/result`)).bytes);
  }
  await alice.expect(204, "DELETE", `/api/datasets/${deleted.id}`);
  const labels = { name: "Swarm", notes: "For the paper", project: "Matsushiro", tags: ["draft", "Émile"] };
  await alice.expect(200, "PATCH", `/api/jobs/${done[2].id}`, labels);
  const { link } = await alice.expect(201, "POST", `/api/jobs/${done[0].id}/links`, { days: null });
  const links = { [link.split("#")[1]]: done[0].id };

  await server.restart({ env: { STIPPLE_MAX_RUN_SECONDS: "1" } });
  const failed = await submit("classify", "thomas", { simulations: 9999 }), cancelled = await submit("curve", "cells");
  await alice.post(`/api/jobs/${cancelled.id}/cancel`);
  await alice.finished(failed.id);

  await server.restart();
  const replies = { [`/api/datasets/${secret.id}`]: secret };
  for (const { id } of [...done, failed, cancelled]) replies[`/api/jobs/${id}`] = await alice.job(id);

  // It is left as a crash would leave it: one job running with stored batches, and one waiting.
  const running = await submit("fit-cluster", "redwood", { model: "thomas", bootstrap: 199 });
  const unfinished = [running.id, (await submit("curve", secret.id)).id];
  await until(() => changeStore(server.folder, (database) => database.value("SELECT count(*) FROM batches")));
  await server.kill();
  await backUp(server.folder, `${stem}.db`);
  const tokens = { root: root.token, alice: alice.token, bob: bob.token, gone: gone.token };
  Deno.writeTextFileSync(
    `${stem}.json`,
    JSON.stringify({ tokens, replies, results, links, unfinished }, null, 2) + "\n",
  );
} finally {
  await server.close();
}
