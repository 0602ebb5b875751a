// Builds the first release beside today's, for the benchmark to race.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../js/test/helpers.mjs";

export const RELEASE = "c426546";

/** Returns the path of that release's entry point, from the root. It needs the repository's history. */
export function buildRelease() {
  const folder = join(root, "build", RELEASE);
  if (!existsSync(join(folder, "dist/cli.js"))) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const run = (command, ...args) => execFileSync(command, args, { cwd: folder, stdio: ["ignore", 2, 2] });
    run("git", "-C", root, "archive", "--output", join(folder, "source.tar"), RELEASE);
    run("tar", "xf", "source.tar");
    run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund");
    run(process.execPath, "js/build.mjs", "--engine");
  }
  return `build/${RELEASE}/dist/index.js`;
}
