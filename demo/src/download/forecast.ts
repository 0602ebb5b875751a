// An answer as an export.
import type { Control } from "rastercast";
import type { Answer } from "../state/answer.js";
import { withOutlines } from "../state/areas.js";
import { baseName } from "./save.js";

export const FORMATS = { netcdf: "nc", geotiff: "tif", csv: "csv" } as const;
export type Format = keyof typeof FORMATS;

/** A forecast from a past date says so in its name. */
export function fileNameOf({ question, forecast, seen }: Answer, format: Format): string {
  const from = seen ? `-from-${forecast.referenceTime?.slice(0, 10) ?? `step-${seen}`}` : "";
  return `${baseName(question.record)}-forecast${from}.${FORMATS[format]}`;
}

export function exportOf({ question, original, areas }: Answer, format: Format, control: Control): Promise<Uint8Array> {
  const forecast = format === "netcdf" && areas && original.areas ? withOutlines(original, areas) : original;
  return question.record.engine.export(forecast, { format, ...control });
}
