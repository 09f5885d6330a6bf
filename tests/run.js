// Runs the tests, and ends with a line that counts every `it`: Deno's own summary counts a whole `describe` as one.
import { installPackages } from "./packages/load.js";

async function runFiles(paths) {
  const report = await Deno.makeTempFile({ suffix: ".xml" });
  const args = ["test", "-A", "--no-check", "--parallel", `--junit-path=${report}`, ...paths];
  const child = new Deno.Command(Deno.execPath(), { args, stdout: "piped" }).spawn();
  const [shown, kept] = child.stdout.tee();
  const [{ code }, output] = await Promise.all([
    child.status,
    new Response(kept).text(),
    shown.pipeTo(Deno.stdout.writable, { preventClose: true }),
  ]);
  const cases = (await Deno.readTextFile(report)).split("<testsuite ").slice(1).flatMap((suite) =>
    suite.split("<testcase ").slice(1).map((xml) => ({
      name: xml.match(/name="([^"]*)"/)[1],
      file: suite.match(/name="([^"]*)"/)[1],
      seconds: Number(xml.match(/ time="([^"]*)"/)?.[1] ?? 0),
      failed: /<(failure|error)\b/.test(xml),
      skipped: /<skipped\b/.test(xml),
    }))
  );
  await Deno.remove(report);
  // The report has no trace of an error outside every test.
  return { code, cases, hasUncaught: /uncaught error/i.test(output) };
}

installPackages();
let { code, cases, hasUncaught } = await runFiles(Deno.args.length > 0 ? Deno.args : ["tests"]);

// Chromium's pages sometimes crash on a busy machine. Where only browser tests failed, their files get one more run.
const failedFiles = [...new Set(cases.filter(({ failed }) => failed).map(({ file }) => file))];
const inBrowser = failedFiles.filter((file) => /tests\/(browser|figures)\/[\w-]+\.test\.js$/.test(file));
if (
  !hasUncaught && inBrowser.length > 0 &&
  failedFiles.every((file) => inBrowser.includes(file) || !file.includes("tests/"))
) {
  const failedSuites = cases.filter(({ file }) => inBrowser.includes(file)).map(({ name }) => name.split(" &gt; ")[0]);
  const others = cases.filter(({ name }) => !failedSuites.includes(name.split(" &gt; ")[0]));
  const again = await runFiles(inBrowser);
  [code, cases] = [again.code, [...others, ...again.cases]];
  console.log(`Run a second time, after a failure: ${inBrowser.join(", ")}`);
}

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
