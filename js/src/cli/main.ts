// The rastercast command. It exits with 1 when the work fails, and 2 when the command line is wrong.

import { constants } from "node:os";
import { version } from "../../../package.json";
import { readArguments } from "./arguments.js";
import { commands } from "./commands.js";
import { UsageError } from "./flags.js";
import { helpFor, overview } from "./help.js";
import { print, warn } from "./terminal.js";

const isHelp = (argument: string) => argument === "--help" || argument === "-h";

async function main([name, ...args]: string[], signal: AbortSignal): Promise<void> {
  if (name === "--version" || name === "-v") return print(version);
  if (name === "help" && args.length > 0) return main([args[0], "--help"], signal);
  if (name === "help" || isHelp(name)) return print(...overview());
  if (!Object.hasOwn(commands, name)) {
    const fault = name === undefined ? "no command is given" : `there is no command ${JSON.stringify(name)}`;
    throw new UsageError(`${fault}: use one of ${Object.keys(commands).join(", ")}, or see rastercast --help`);
  }

  const command = commands[name];
  if (args.some(isHelp)) return print(...helpFor(name, command));
  const flags = Object.assign({}, ...Object.values(command.flags));
  const { files, values } = readArguments(name, args, flags);
  if (/^[A-Z]/.test(command.usage) !== files.length > 0) {
    throw new UsageError(
      `${name} ${files.length > 0 ? "takes no" : "needs a"} file: rastercast ${name} ${command.usage}`,
    );
  }
  await command.run({ files, values, flags, signal });
}

const interrupt = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"] as const) process.once(signal, () => interrupt.abort(signal));

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as head, is no failure.
  if (error.code !== "EPIPE") warn(`rastercast: the output cannot be written: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

main(process.argv.slice(2), interrupt.signal).catch((error) => {
  if (interrupt.signal.aborted) {
    warn("rastercast: interrupted, and nothing was written");
    process.exitCode = 128 + constants.signals[interrupt.signal.reason as NodeJS.Signals];
    return;
  }
  warn(`rastercast: ${error instanceof Error ? error.message : error}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
