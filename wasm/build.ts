// Compiles wasm/ripley.ts into the module that core embeds. With --check, fails where the committed one differs.
import asc from "assemblyscript/asc";

const TARGET = new URL("../core/patterns/ripley-binary.ts", import.meta.url);

const source = await Deno.readTextFile(new URL("ripley.ts", import.meta.url));
// `deno fmt` removes decorators from functions, so the private ones get theirs here.
const inlined = source.replaceAll(/^function /gm, "@inline function ");
const options = { optimizeLevel: 3, shrinkLevel: 0, runtime: "stub", enable: ["simd"], noAssert: true } as const;
const { error, stderr, binary } = await asc.compileString({ "ripley.ts": inlined }, {
  ...options,
  enable: [...options.enable],
});
if (error || !binary) throw new Error(`wasm/ripley.ts does not compile:\n${stderr}`);

const lines = binary.toBase64().match(/.{1,116}/g)!.join("\n");
const text =
  `// Generated from wasm/ripley.ts by \`deno task build:wasm\`.\nexport const RIPLEY_BINARY = \`\n${lines}\n\`;\n`;
if (!Deno.args.includes("--check")) await Deno.writeTextFile(TARGET, text);
else if (text !== await Deno.readTextFile(TARGET)) {
  console.error("core/patterns/ripley-binary.ts is not what wasm/ripley.ts compiles to. Run `deno task build:wasm`.");
  Deno.exit(1);
}
