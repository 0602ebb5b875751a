// Reads a command line into the values of its flags.

import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { type Flag, type Flags, flagName, UsageError, type Values } from "./flags.js";

/** Reads a command's arguments. An option may also be spelt as in the API, as --dateOrder. */
export function readArguments(command: string, args: string[], flags: Flags): { files: string[]; values: Values } {
  const keys = new Map(
    Object.keys(flags).flatMap((key) => [[key, key] as const, [flagName(key).slice(2), key] as const]),
  );
  if (flags.predictor) keys.set("predictors", "predictor");
  const typeOf = ({ value, short }: Flag) => ({ type: value ? "string" : "boolean", ...(short && { short }) }) as const;
  const options = Object.fromEntries([...keys].map(([name, key]) => [name, typeOf(flags[key])]));
  // Strict parsing would refuse a negative number as a value.
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });

  const [files, values]: [string[], Values] = [[], {}];
  for (let token = tokens.shift(); token; token = tokens.shift()) {
    if (token.kind === "positional") files.push(token.value);
    if (token.kind !== "option") continue;
    const key = keys.get(token.name);
    if (!key) throw new UsageError(`${command} has no flag ${token.rawName}: see rastercast ${command} --help`);
    const [{ word }, [next]] = [flags[key], tokens];
    // A file may follow a switch, and stays a file whatever it is called.
    const hasWord = word && !token.value && next?.kind === "positional" && next.value === word && !existsSync(word);
    if (hasWord) tokens.shift();
    store(values, key, token.rawName, flags[key], hasWord ? word : token.value);
  }
  return { files, values };
}

function store(values: Values, key: string, name: string, flag: Flag, text: string | undefined) {
  const { source, option = key } = flag.of ?? {};
  const owner = source ? (values[source] as Values[] | undefined)?.at(-1) : values;
  if (!owner) {
    const kind = source === "guidance" ? "model" : source;
    throw new UsageError(`${name} belongs to a ${kind}: give it after --${source} FILE`);
  }
  if (option in owner && !flag.repeats) throw new UsageError(`${name} is given twice: give it once`);
  const value = flagValue(name, flag, text);
  owner[option] = flag.repeats ? [...((owner[option] ?? []) as unknown[]), value] : value;
}

function flagValue(name: string, flag: Flag, text: string | undefined): unknown {
  if (!flag.value) {
    if (text === undefined || text === flag.word) return text ?? true;
    throw new UsageError(`${name} takes no value: give it alone${flag.word ? `, or as ${name} ${flag.word}` : ""}`);
  }
  if (text === undefined || text.startsWith("--")) throw new UsageError(`${name} needs a value: ${name} ${flag.value}`);
  const value = flag.parse ? flag.parse(text) : text;
  if (value === undefined) throw new UsageError(`${name} is ${JSON.stringify(text)}: give it as ${name} ${flag.value}`);
  return value;
}
