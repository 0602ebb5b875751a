// The element takes its font and colour from the page. A constructed sheet needs no style-src in a CSP.

const CSS = `
  :host { display: block; min-width: 0; }
  :host([hidden]), [hidden] { display: none !important; }
  .frame { display: flex; flex-direction: column; gap: 0.4em; height: 100%; max-height: inherit; }
  .stage { position: relative; flex: 1 1 auto; min-height: 0; }
  canvas { position: absolute; inset: 0; width: 100%; height: 100%; }
  .row { display: flex; align-items: center; gap: 0.8em; font-variant-numeric: tabular-nums; }
  .caption { flex: 1; }
  .reading { white-space: nowrap; }
  input, progress { flex: 1; min-width: 0; accent-color: var(--rastercast-accent, #0b6e8a); }
  button {
    min-width: 4.6em; padding: 0.3em 0.7em; border: 1px solid #8888; border-radius: 0.4em;
    background: none; color: inherit; font: inherit; cursor: pointer;
  }
  .error { margin: 0; padding: 0.5em 0.8em; border-left: 3px solid #d1432f; background: #d1432f18; overflow-wrap: anywhere; }
`;

let sheet: CSSStyleSheet | undefined;

export function styleSheet(): CSSStyleSheet {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(CSS);
  }
  return sheet;
}
