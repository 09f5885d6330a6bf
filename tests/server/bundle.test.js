import assert from "node:assert/strict";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bundleScripts } from "../../routes/bundle-scripts.ts";

describe("bundling scripts", () => {
  const folder = Deno.makeTempDirSync(), file = (name) => join(folder, name);
  const name = `probe-${crypto.randomUUID()}`, entries = { [name]: pathToFileURL(file("main.ts")).href };
  Deno.writeTextFileSync(file("main.ts"), 'import { word } from "./word.ts"; console.log(word);');
  after(() => {
    Deno.removeSync(folder, { recursive: true });
    localStorage.removeItem(name);
  });

  it("names the file at fault, and follows a change to any source", async () => {
    await assert.rejects(bundleScripts(entries), /could not be bundled[^]*word\.ts/);
    for (const word of ["maple", "hickory"]) {
      Deno.writeTextFileSync(file("word.ts"), `export const word: string = "${word}";`);
      assert.match((await bundleScripts(entries))[`${name}.js`], new RegExp(word));
    }
  });

  it("needs nothing that Deno has not fetched with the libraries, in processes that start together", async () => {
    const info = await new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).output();
    Deno.mkdirSync(file("deno"));
    Deno.symlinkSync(JSON.parse(new TextDecoder().decode(info.stdout)).npmCache, file("deno/npm"));
    Deno.writeTextFileSync(
      file("run.js"),
      `import { bundleScripts } from "${import.meta.resolve("../../routes/bundle-scripts.ts")}";
       console.log(Object.keys(await bundleScripts(${JSON.stringify(entries)})).join());`,
    );
    const config = fileURLToPath(import.meta.resolve("../../deno.json"));
    const args = ["run", "--cached-only", "--allow-read", "--config", config, file("run.js")];
    const run = () => new Deno.Command(Deno.execPath(), { args, env: { DENO_DIR: file("deno") } }).output();
    for (const { stdout, stderr } of await Promise.all([run(), run()])) {
      assert.equal(new TextDecoder().decode(stdout), `${name}.js\n`, new TextDecoder().decode(stderr));
    }
    assert.ok(!Array.from(Deno.readDirSync(file("deno"))).some(({ name }) => name === "dl"), "nothing was downloaded");
  });
});
