// Starts the page. docs/reference/page-code.md says how it is put together.
import { effect } from "@preact/signals";
import { render } from "preact";
import { App, dropping } from "./app.js";
import { openFiles, start } from "./files/desk.js";
import { acceptDrops } from "./files/drop.js";
import { workOffline } from "./offline.js";
import { readLink } from "./settings.js";
import { set, state } from "./state/state.js";
import { theme } from "./ui/canvas.js";
import { lastChosen } from "./ui/language-menu.js";
import { speak, spoken } from "./words.js";

const { settings } = readLink(location.hash);
set({ theme: settings.theme });
effect(() => {
  document.documentElement.dataset.theme = theme.value;
  document.documentElement.lang = spoken.value.locale;
  document.title = [state.record?.title, "rastercast"].filter(Boolean).join(" · ");
});
speak(settings.lang ?? lastChosen())
  .catch(() => speak("en"))
  .then(() => {
    acceptDrops(openFiles, (shown) => (dropping.value = shown));
    render(<App />, document.getElementById("page") as HTMLElement);
    start().then(workOffline);
  });
