// Numbers and places, in words.

/** Three significant figures, but all of a whole part, and one decimal of a number in the hundreds, such as a kelvin. */
export function number(value: number): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const extreme = size >= 1e7 || (size > 0 && size < 1e-3);
  const decimals = size >= 1000 || size === 0 ? 0 : Math.max(1, 2 - Math.floor(Math.log10(size)));
  return (extreme ? value.toExponential(2) : value.toFixed(decimals)).replace(/^-/, "−");
}

export function amount(value: number, units: string): string {
  if (!Number.isFinite(value)) return "no data";
  // CF writes "1" for a pure number, and sometimes a factor such as "1e-3".
  return units === "1" ? number(value) : `${number(value)} ${units.replace(/^\d/, "× $&")}`.trim();
}

/** " in mm", after `lead`; nothing for a pure number. */
export function inUnits(units: string, lead = ""): string {
  return !units || units === "1" ? "" : `${lead} in ${units.replace(/^\d/, "units of $&")}`;
}

export function percent(fraction: number): string {
  return Number.isFinite(fraction) ? `${Math.round(100 * fraction)}%`.replace("-", "−") : "–";
}

export function count(n: number, noun: string): string {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/** "23% smaller than", for one error against another. */
export function compared(error: number, reference: number): string {
  const change = error / reference - 1;
  if (error === reference || Math.abs(change) < 0.02) return "about the same as";
  if (change > 1) return Number.isFinite(change) ? `${(change + 1).toFixed(1)} times` : "larger than";
  return `${percent(Math.abs(change))} ${change < 0 ? "smaller" : "larger"} than`;
}

export function coordinates(x: number, y: number, geographic: boolean): string {
  const short = (value: number) => String(Number(value.toFixed(2)));
  if (!geographic) return `x ${short(x)}, y ${short(y)}`;
  const lon = x - 360 * Math.round(x / 360);
  const side = (value: number, sides: string) => (value % 180 === 0 ? "" : sides[value < 0 ? 0 : 1]);
  const latitude = y === 0 ? "Equator," : `${short(Math.abs(y))}°${side(y, "SN")}`;
  return `${latitude} ${short(Math.abs(lon))}°${side(lon, "WE")}`;
}

/** The engine's notes and errors begin in lower case, and end with no full stop. */
export function sentence(text: string): string {
  const capitalised = text.replace(/^(pca|arnn|ssa|arima|starma|modwt)(?= )|^[a-z](?=[a-z]*[ ,])/, (start) =>
    start.toUpperCase(),
  );
  return /[.!?]$/.test(text) ? capitalised : `${capitalised}.`;
}
