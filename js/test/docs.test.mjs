// The manual: its links lead somewhere, and its commands and whole programs run.
// With RENEW=1, the output that a page shows is rewritten instead of compared.
import assert from "node:assert/strict";
import { exec } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { writePracticeFiles } from "./docs-files.mjs";
import { dist, root, temporaryFolder } from "./helpers.mjs";

const read = (path) => readFileSync(join(root, path), "utf8");
const filesIn = (folder, pattern) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
const pages = ["README.md", "CONTRIBUTING.md", ...filesIn("docs", /\.md$/)];

const BLOCK = /^```(\w*)\n(.*?)^```/gms;
const blocksOf = (page) => [...read(page).matchAll(BLOCK)].map(([, language, text]) => ({ language, text }));
const proseOf = (page) => read(page).replace(BLOCK, "");
const shellLines = (page) =>
  blocksOf(page).flatMap(({ language, text }) => (language === "sh" ? text.split("\n") : []));

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

/** Those to the project's own files, each as a path from its root and an anchor. */
const linksOf = (page) =>
  [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g),
  ].map(([, path, anchor]) => ({ path: path ? join(dirname(page), path) : page, anchor: decodeURIComponent(anchor) }));

test("every link leads to a file and a heading", () => {
  const leads = ({ path, anchor }) => existsSync(join(root, path)) && (!anchor || anchorsOf(path).includes(anchor));
  const links = pages.flatMap((page) => linksOf(page).map((link) => ({ page, ...link })));
  assert.ok(links.filter(({ anchor }) => anchor).length > 50, "the links were not found");
  assert.deepEqual(
    links.filter((link) => !leads(link)),
    [],
  );
});

test("the index lists every page", () => {
  const listed = ["docs/README.md", ...linksOf("docs/README.md").map(({ path }) => path)];
  assert.deepEqual(
    filesIn("docs", /\.md$/).filter((page) => !listed.includes(page)),
    [],
  );
});

test("the pages that the code names exist", () => {
  const sources = ["core", "wasm", "js/src", "demo/src"].flatMap((folder) => filesIn(folder, /\.(go|tsx?)$/));
  const named = new Set(sources.flatMap((path) => read(path).match(/\bdocs\/[\w/.-]+\.md/g) ?? []));
  assert.ok(named.size > 0);
  assert.deepEqual(
    [...named].filter((page) => !pages.includes(page)),
    [],
  );
});

test("the make targets, scripts and samples that the docs name exist", () => {
  const targets = pages.flatMap((page) => [...read(page).matchAll(/(?:^|`)make ([a-z-]+)(?=$|`| +[A-Z#])/gm)]);
  const paths = pages.flatMap(shellLines).flatMap((line) => /^(?:node|cp) (\S+\/\S+)/.exec(line)?.[1] ?? []);
  assert.ok(targets.length > 0 && paths.length > 0);
  for (const [, target] of targets) assert.match(read("Makefile"), new RegExp(`^${target}:`, "m"));
  for (const path of paths) assert.ok(existsSync(join(root, path)), `${path} is missing`);
});

/** `rastercast demo` serves until it is stopped, and cli.test.mjs has it. */
const COMMAND = /^(?:rastercast|npx rastercast|node dist\/cli\.js) (?!demo)(.*)/;

/** A page's commands and Node programs, in order. `shown` is what the page shows of their block's last output. */
function examplesOf(page) {
  return blocksOf(page).flatMap(({ language, text }, i, blocks) => {
    if (language === "js" && /^import .* from "rastercast"/.test(text) && !/document|canvas/.test(text)) {
      return [{ program: text.replace('"rastercast"', `"${pathToFileURL(join(dist, "index.js"))}"`) }];
    }
    const commands = language === "sh" ? text.split("\n").flatMap((line) => COMMAND.exec(line)?.[1] ?? []) : [];
    const shown = blocks[i + 1]?.language === "text" ? blocks[i + 1].text : undefined;
    return commands.map((command, k) => ({ command, shown, isLast: k === commands.length - 1 }));
  });
}

/** The lines of an output that stand for those shown: as many, from the same heading on. */
function partOf(output, shown) {
  const words = (line) => line.replace(/ +/g, " ").trim();
  const [lines, wanted] = [output.split("\n"), shown.trimEnd().split("\n")];
  const first = lines.map(words).indexOf(words(wanted[0]));
  assert.ok(first >= 0, `"${wanted[0]}" is not in:\n${output}`);
  return `${lines.slice(first, first + wanted.length).join("\n")}\n`;
}

/** The files that a page tells its reader to copy, each as its source and its copy. */
const copiesOf = (page) =>
  shellLines(page).flatMap((line) => (line.startsWith("cp ") ? [line.split(" ").slice(1)] : []));

describe("the examples run", { concurrency: 2 }, async () => {
  const [files, folders] = [temporaryFolder(), temporaryFolder()];
  await writePracticeFiles(files);
  // A page with files of its own is the slowest, so it starts first.
  const withExamples = pages
    .filter((page) => examplesOf(page).length > 0)
    .sort((a, b) => copiesOf(b).length - copiesOf(a).length);
  assert.ok(withExamples.includes("README.md") && copiesOf(withExamples[0]).length > 0);

  for (const page of withExamples) {
    test(page, async () => {
      const [small, own] = ["small", "own"].map((name) => join(folders, page, name));
      cpSync(files, small, { recursive: true });
      for (const [source, copy] of copiesOf(page)) cpSync(join(root, source), join(own, basename(copy)));
      for (const { command, shown, isLast, program } of examplesOf(page)) {
        // Numbers can be compared only on the page's own files. A backtest of those is too slow for every run.
        const isBacktest = command?.startsWith("backtest");
        const cwd = shown && copiesOf(page).length > 0 && (!isBacktest || process.env.RENEW) ? own : small;
        if (program) writeFileSync(join(cwd, "example.mjs"), program);
        const script = program ? "example.mjs" : `"${join(dist, "cli.js")}" ${command}`;
        // For one forecast of a small file, optimising the .wasm takes longer than it saves.
        const flags = isBacktest ? "" : "--liftoff-only";
        const { stdout } = await promisify(exec)(`"${process.execPath}" ${flags} ${script}`, { cwd });
        const printed = shown && isLast && partOf(stdout, shown);
        if (!printed || cwd === small) continue;
        if (process.env.RENEW) writeFileSync(join(root, page), read(page).replace(shown, printed));
        else assert.equal(printed, shown, `${command} has another output: RENEW=1 rewrites the page`);
      }
    });
  }
});
