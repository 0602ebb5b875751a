// Builds an earlier commit beside today's, for the benchmark to race.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../js/test/helpers.mjs";

export const RELEASE = process.env.BENCH_AGAINST ?? "main";

/** Returns the path of that commit's entry point, from the root. It needs the repository's history. */
export function buildRelease() {
  const commit = execFileSync("git", ["rev-parse", "--short", RELEASE], { cwd: root, encoding: "utf8" }).trim();
  const folder = join(root, "build", commit);
  if (!existsSync(join(folder, "dist/cli.js"))) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const run = (command, ...args) => execFileSync(command, args, { cwd: folder, stdio: ["ignore", 2, 2] });
    run("git", "-C", root, "archive", "--output", join(folder, "source.tar"), commit);
    run("tar", "xf", "source.tar");
    run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund");
    run(process.execPath, "js/build.mjs", "--engine");
  }
  return `build/${commit}/dist/index.js`;
}
