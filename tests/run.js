// Runs the tests, and ends with a line that counts every `it`: Deno's own summary counts a whole `describe` as one.
import { installPackages } from "./packages/load.js";

installPackages();
const report = await Deno.makeTempFile({ suffix: ".xml" });
const { code } = await new Deno.Command(Deno.execPath(), {
  args: [
    "test",
    "-A",
    "--no-check",
    "--parallel",
    `--junit-path=${report}`,
    ...Deno.args.length > 0 ? Deno.args : ["tests"],
  ],
}).spawn().status;

const cases = (await Deno.readTextFile(report)).split("<testcase ").slice(1).map((xml) => ({
  name: xml.match(/name="([^"]*)"/)[1],
  file: xml.match(/classname="([^"]*)"/)?.[1],
  seconds: Number(xml.match(/ time="([^"]*)"/)?.[1] ?? 0),
  failed: /<(failure|error)\b/.test(xml),
  skipped: /<skipped\b/.test(xml),
}));
await Deno.remove(report);

const suites = new Set(cases.map(({ name }) => name.split(" &gt; ").slice(0, -1).join(" &gt; ")));
const tests = cases.filter(({ name }) => !suites.has(name)), skipped = tests.filter((test) => test.skipped);
const passed = tests.filter(({ failed, skipped }) => !failed && !skipped).length;
// A suite can also fail outside any of its tests: in loading, or in a hook.
const failed = Math.max(tests.length - passed - skipped.length, code === 0 ? 0 : 1);

const slowest = Array.from(
  Map.groupBy(cases.filter(({ name }) => !name.includes(" &gt; ")), ({ file }) => file),
  ([file, own]) => ({ file, seconds: own.reduce((sum, { seconds }) => sum + seconds, 0) }),
).sort((a, b) => b.seconds - a.seconds).slice(0, 8);

console.log("The slowest files:");
for (const { file, seconds } of slowest) console.log(`${seconds.toFixed(1).padStart(7)} s  ${file}`);
for (const { name } of skipped) console.log(`Skipped: ${name.replaceAll("&gt;", ">")}`);
console.log(`${passed} passed, ${failed} failed${skipped.length > 0 ? `, ${skipped.length} skipped` : ""}`);
Deno.exit(failed === 0 && passed > 0 ? 0 : 1);
