// Which models some files hold: one in several files, several in one file, or a few files for each.
import type { Control } from "rastercast";
import type { Part } from "../settings.js";
import type { Bundle } from "../state/state.js";
import { bundleOf, startEngine } from "./read.js";

export type Model = Bundle & { part: Part };

const wordsOf = ({ name }: File) => name.replace(/^.*\/|(\.[a-z]\w*)+$/gi, "").split(/(?=[-_. ])/);

/** What the files' names share, to a whole word: "cola" for cola_hindcast.nc and cola_forecast.nc. */
function stemOf(files: File[]): string {
  const [first, ...others] = files.map(wordsOf);
  const differs = first.findIndex((word, i) => others.some((words) => words[i] !== word));
  return first.slice(0, differs > 0 ? differs : undefined).join("");
}

/** Words that tell one model's files apart, and not one model from another. */
const OF_A_FILE = /^.?(hind|fore|refore|retro|h?f?cst|real|\d{4})/i;

/** Files that cannot be joined are taken to be of one model where their names differ only in such words. */
async function groupsOf(files: File[], control: Control): Promise<File[][]> {
  const names = files.map((file) => `${wordsOf(file).filter((word) => !OF_A_FILE.test(word))}`);
  const groups = [...new Set(names)].map((name) => files.filter((_, i) => names[i] === name));
  if (groups.length === 1) return groups;
  const failure = await (await startEngine()).open(files, control).then(
    () => undefined,
    (error) => error,
  );
  const clash = /^(duplicate-step|other-|several-variables)/.test(failure?.id);
  return clash ? groups : [files];
}

export async function modelsAmong(files: File[], control: Control): Promise<Model[]> {
  const engine = await startEngine();
  const modelsIn = async (files: File[]): Promise<Model[]> => {
    const bundle = { ...(await bundleOf(files)), title: stemOf(files) };
    // Whatever is wrong with the files comes again when they are opened, where it can be cured.
    const { variables = [] } = await engine.inspect(files, control).catch(() => ({ variables: undefined }));
    const chief = variables.filter(({ secondary }) => !secondary);
    const { levels = [], levelNames } = (chief.length === 1 && chief[0]) || {};
    return (
      levelNames?.map((title, i) => ({ ...bundle, title, part: { level: levels[i] } })) ?? [{ ...bundle, part: {} }]
    );
  };
  return (await Promise.all((await groupsOf(files, control)).map(modelsIn))).flat();
}
