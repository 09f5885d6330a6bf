// Compiles the kernels in kernels/ into the modules that core embeds. With --check, fails where one differs.
import asc from "assemblyscript/asc";

const KERNELS = new URL("kernels/", import.meta.url);

async function moduleText(kernel: string): Promise<string> {
  const source = await Deno.readTextFile(new URL(`${kernel}.ts`, KERNELS));
  // `deno fmt` removes decorators from functions, so the private ones get theirs here.
  const inlined = source.replaceAll(/^function /gm, "@inline function ");
  const { error, stderr, binary } = await asc.compileString({ [`${kernel}.ts`]: inlined }, {
    optimizeLevel: 3,
    shrinkLevel: 0,
    runtime: "stub",
    enable: ["simd"],
    noAssert: true,
  });
  if (error || !binary) throw new Error(`tools/wasm/kernels/${kernel}.ts does not compile:\n${stderr}`);
  const lines = binary.toBase64().match(/.{1,116}/g)!.join("\n");
  return `// Generated from tools/wasm/kernels/${kernel}.ts by \`deno task build:wasm\`.\n` +
    `export const ${kernel.toUpperCase()}_BINARY = \`\n${lines}\n\`;\n`;
}

for (const { name } of Deno.readDirSync(KERNELS)) {
  const kernel = name.replace(/\.ts$/, ""), path = `core/wasm/${kernel}-binary.ts`;
  const text = await moduleText(kernel), target = new URL(`../../${path}`, import.meta.url);
  if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, text);
  else if (text !== await Deno.readTextFile(target)) {
    console.error(`${path} is not what tools/wasm/kernels/${kernel}.ts compiles to. Run \`deno task build:wasm\`.`);
    Deno.exitCode = 1;
  }
}
