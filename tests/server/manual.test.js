import assert from "node:assert/strict";
import { getPriority } from "node:os";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { flagHelp } from "../../cli/serve-settings.ts";
import { apiRoutes } from "../../routes/api.ts";
import { dataFile } from "../support/analysis.js";
import { startServer } from "../support/server.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const [api, operating] = ["api", "operating"].map((name) => Deno.readTextFileSync(`${ROOT}/docs/${name}.md`));

describe("the server's manual", () => {
  it("lists every route and every setting", () => {
    for (const { method, path } of apiRoutes) assert.ok(api.includes(`\`${method.toUpperCase()} ${path}\``), path);
    for (const flag of flagHelp.match(/--[\w-]+/g)) assert.ok(operating.includes(`| \`${flag}\``), flag);
  });

  it("gives the systemd unit enough permissions to go from an upload to a download", async () => {
    const info = await new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).output();
    const { denoDir } = JSON.parse(new TextDecoder().decode(info.stdout)), folder = Deno.makeTempDirSync();
    const permissions = operating.match(/^ExecStart=[^]*?main\.ts/m)[0].match(/--(allow|no-prompt)\S*/g).map((flag) =>
      flag.replace(":8000", "").replace("/var/lib/stipple/data", folder)
        .replace(".,/var/lib/stipple", [ROOT, folder, denoDir].join())
    );
    const server = await startServer({ folder, permissions });
    try {
      const root = server.addUser("root", { admin: true }), dataset = await root.upload(dataFile("cells.csv"));
      const { id } = await root.submit({ analysis: "classify", dataset: dataset.id, params: { simulations: 39 } });
      await root.result(id);
      for (const path of ["/", "/assets/app.js", "/metrics", `/api/jobs/${id}/result.zip`]) {
        await root.expect(200, "GET", path);
      }
      if (Deno.build.os === "linux") {
        const tasks = `/proc/${server.output.child.pid}/task`, lowered = Math.min(19, getPriority() + 10);
        const priorities = Array.from(Deno.readDirSync(tasks), ({ name }) => getPriority(Number(name)));
        assert.equal(getPriority(server.output.child.pid), getPriority());
        assert.ok(priorities.filter((priority) => priority === lowered).length >= 2, "the workers give way");
      }
      assert.equal(await server.stop(), 0);
    } finally {
      await server.close();
    }
  });
});
