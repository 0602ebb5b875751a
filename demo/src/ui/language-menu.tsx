// The menu of languages. This browser remembers what is chosen in it.
import { LANGUAGES, type Language, languageOf } from "rastercast/kit";
import { set } from "../state/state.js";
import type { Task } from "../state/work.js";
import { chosen, language, speak, t } from "../words.js";
import { Select } from "./controls.js";

const KEY = "rastercast language";

/** A browser may refuse all storage. The choice then lasts as long as the link does. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export const lastChosen = () => languageOf(withStorage((storage) => storage.getItem(KEY)) ?? "");

/** `task` shows that a catalogue is on its way, or did not arrive. */
export function LanguageMenu({ task }: { task: Task }) {
  const choices = Object.entries(LANGUAGES) as [Language, string][];
  const onChange = (lang: Language) =>
    task.run(t("work.reading"), async () => {
      await speak(lang);
      set({ lang: chosen });
      withStorage((storage) => storage.setItem(KEY, chosen ?? lang));
    });
  return (
    <>
      <Select label={t("language")} value={language()} choices={choices} onChange={onChange} />
      <p>{t("language.made", { page: "docs/guides/languages.md" })}</p>
    </>
  );
}
