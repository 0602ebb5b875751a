// A first forecast to look at while a large record's real one is fitted.
import type { Control, Forecast, ForecastOptions } from "rastercast";
import { provisionalForecast } from "../../js/src/cube/provisional.js";
import { forecastInCelsius } from "./cubes.js";
import type { Session } from "./session.js";

export const PROVISIONAL =
  "A rough first forecast, which lets the last map fade to the usual. It has no ranges or chances.";

/** In the units on show. Nothing, where the real forecast is quick. */
export async function provisional(
  { engine, source, settings: { model, horizon }, limits, celsius }: Session,
  control: Control,
  more: ForecastOptions = {},
): Promise<Forecast | undefined> {
  const forecast = await provisionalForecast(engine, source, { model, horizon, ...limits, ...more }, control);
  return forecast && celsius ? forecastInCelsius(forecast) : forecast;
}
