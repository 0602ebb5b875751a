// The manual: its links lead somewhere, and its commands and whole programs run.
import assert from "node:assert/strict";
import { exec } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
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

/** A page's commands and Node programs, in order. `heading` is the first line of the output that the page shows. */
function examplesOf(page) {
  return blocksOf(page).flatMap(({ language, text }, i, blocks) => {
    if (language === "js" && /^import .* from "rastercast"/.test(text) && !/document|canvas/.test(text)) {
      return [{ program: text.replace('"rastercast"', `"${pathToFileURL(join(dist, "index.js"))}"`) }];
    }
    const commands = language === "sh" ? text.split("\n").flatMap((line) => COMMAND.exec(line)?.[1] ?? []) : [];
    const heading = blocks[i + 1]?.language === "text" ? blocks[i + 1].text.split("\n")[0] : undefined;
    return commands.map((command, k) => ({ command, heading: k === commands.length - 1 ? heading : undefined }));
  });
}

describe("the examples run", { concurrency: 2 }, async () => {
  const files = temporaryFolder();
  await writePracticeFiles(files);
  const words = (text) => text.replace(/ +/g, " ").trim();
  const withExamples = pages.filter((page) => examplesOf(page).length > 0);
  assert.ok(withExamples.includes("README.md") && withExamples.includes("docs/guides/outlooks.md"));

  for (const page of withExamples) {
    test(page, async () => {
      const cwd = temporaryFolder();
      cpSync(files, cwd, { recursive: true });
      for (const { command, heading = "", program } of examplesOf(page)) {
        if (program) writeFileSync(join(cwd, "example.mjs"), program);
        const script = program ? "example.mjs" : `"${join(dist, "cli.js")}" ${command}`;
        // On files this small, optimising the .wasm takes longer than it saves.
        const { stdout } = await promisify(exec)(`"${process.execPath}" --liftoff-only ${script}`, { cwd });
        assert.ok(words(stdout).includes(words(heading)), `${command} prints no "${heading}":\n${stdout}`);
      }
    });
  }
});
