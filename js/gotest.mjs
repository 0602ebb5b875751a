// Runs `go test` in WebAssembly, built and rewritten as rastercast.wasm is.
//
//   node js/gotest.mjs [FLAG...] PACKAGE...

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildPostlink, goEnv, goFlags, goSupport, root } from "./wasm.mjs";

const run = (program, args, options) => spawnSync(program, args, { stdio: "inherit", ...options }).status ?? 1;
const [first, postlink, binary, ...flags] = process.argv.slice(2);

if (first === "--exec") {
  // go test calls this script back with each binary that it has built.
  // Go's wasm has little room for an environment.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith("RAPID_")));
  const args = ["--stack-size=4096", join(goSupport(), "wasm_exec_node.js"), binary, ...flags];
  process.exitCode = run(postlink, ["-traces", binary, binary]) || run(process.execPath, args, { env });
} else {
  const exec = `"${process.execPath}" "${fileURLToPath(import.meta.url)}" --exec "${buildPostlink()}"`;
  const args = ["test", ...goFlags, "-ldflags=-s=false", "-exec", exec, ...process.argv.slice(2)];
  process.exitCode = run("go", args, { cwd: root, env: { ...process.env, ...goEnv } });
}
