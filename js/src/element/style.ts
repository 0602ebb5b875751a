// The element takes its font and colour from the page.

const CSS = `
  :host { display: block; min-width: 0; --accent: var(--rastercast-accent, #1685a5); }
  :host([hidden]), [hidden] { display: none !important; }
  .frame, .main, .chart { display: flex; flex-direction: column; gap: 0.4em; min-height: 0; }
  .frame { height: 100%; max-height: inherit; }
  .main { flex: 1 1 auto; }
  .reserved .main { height: clamp(30em, 45vw, 36em); }
  .views { display: flex; flex: 1; gap: 1em; min-height: 0; }
  .reserved .empty { border-radius: 0.4em; background: #8881; }
  .stage { position: relative; flex: 3; min-width: 0; }
  canvas, svg { position: absolute; inset: 0; }
  canvas { width: 100%; height: 100%; cursor: crosshair; -webkit-tap-highlight-color: transparent; }
  canvas.zoomed { cursor: grab; }
  .marker {
    position: absolute; width: 10px; height: 10px; margin: -7px; border: 2px solid #fff; border-radius: 50%;
    box-shadow: 0 0 0 1.5px #000, inset 0 0 0 1px #000; pointer-events: none;
  }
  .row { display: flex; align-items: center; gap: 0.5em; }
  .row, .reading { font-variant-numeric: tabular-nums; }
  .title { font-size: 1.15em; font-weight: 600; }
  .words, .place { flex: 1; min-width: 0; }
  .limits { padding: 0 0.5em; border: 1px solid #8888; border-radius: 1em; font-size: 0.8em; white-space: nowrap; }
  p { margin: 0; overflow-wrap: anywhere; }
  .reading { min-height: 2.6em; font-size: 0.9em; line-height: 1.3; }
  .reading::after { content: attr(data-hint); display: block; opacity: 0.75; }
  .table { max-height: 20em; overflow: auto; font-size: 0.9em; }
  .footnote { margin-top: 0.3em; font-size: 0.9em; opacity: 0.8; }
  table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
  th, td { padding: 0.2em 0.3em; border-bottom: 1px solid #8884; font-weight: normal; text-align: right; }
  td { white-space: nowrap; }
  th:first-child, th button { text-align: left; }
  th button { min-width: 0; padding: 0.2em 0; border: 0; text-decoration: underline; white-space: normal; }
  .favoured, [aria-pressed=true] { font-weight: 600; }
  input, progress { flex: 1; min-width: 0; accent-color: var(--accent); }
  button {
    min-width: 4.6em; padding: 0.3em 0.7em; border: 1px solid #8888; border-radius: 0.4em;
    background: none; color: inherit; font: inherit; white-space: nowrap; cursor: pointer; touch-action: manipulation;
  }
  .zoom, .close { min-width: 2em; padding-inline: 0; }
  .error, .warning { padding: 0.35em 0.8em; border-left: 3px solid #d1432f; background: #d1432f18; }
  .warning { border-color: #d99a00; background: #d99a0022; font-size: 0.9em; }
  .notes { max-height: 12em; margin: 0; padding-left: 1.3em; overflow: auto; font-size: 0.9em; }
  .narrow :is(td, th):is(.usual, .range), .narrow .ofDrought :is(td, th).forecast { display: none; }
  .narrow th[scope="col"] { font-size: 0.8em; }
  .chart { flex: 2; min-width: 0; }
  .frame > .chart { flex: 0 1 auto; height: 15em; }
  .plot { position: relative; flex: 1; min-height: 0; }
  text { fill: currentColor; font-size: 12px; }
  path { fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
  path.rule, path.now { stroke-width: 1; opacity: 0.15; }
  path.now { opacity: 0.35; }
  path.band { fill: var(--accent); stroke: none; opacity: 0.22; }
  path.usual { stroke-dasharray: 2 4; opacity: 0.7; }
  path.mean { stroke: var(--accent); stroke-width: 2.5; }
  .dot { fill: var(--accent); }
  .keys { display: flex; flex-wrap: wrap; gap: 0 1em; font-size: 0.8em; }
  .key::before {
    content: ""; display: inline-block; width: 1.3em; margin-right: 0.4em; border-top: 2px solid; vertical-align: middle;
  }
  .key.mean::before { border-top: 3px solid var(--accent); }
  .key.band::before { border-top: 0.8em solid var(--accent); opacity: 0.35; }
  .key.usual::before { border-top-style: dotted; }
`;

let sheet: CSSStyleSheet | undefined;

/** A constructed sheet needs no style-src in a CSP. Safari has them only from 16.4, and gets a style element. */
export function applyStyle(root: ShadowRoot): void {
  try {
    if (!sheet) {
      const made = new CSSStyleSheet();
      made.replaceSync(CSS);
      sheet = made;
    }
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  } catch {
    root.append(Object.assign(document.createElement("style"), { textContent: CSS }));
  }
}
