// rastercast/kit: what the demo page and the element are built from, for anyone who builds a page of their own.
export { lessUsual, normalPeriodOf } from "./cube/anomaly.js";
export { cellsOf, cut, difference, join, positionOf, seriesOf, stepsOf, valueAt } from "./cube/cells.js";
export { isGeographic, wrapLongitude } from "./cube/crs.js";
export { isNever, type OnsetPeriod, onsetDate, onsetPeriodOf, onsetValue } from "./cube/onset.js";
export { provisionalForecast } from "./cube/provisional.js";
export { amountPalette, anomalyPalette, quantityOf } from "./cube/quantity.js";
export { isKelvin, Units } from "./cube/units.js";
export { colourScale } from "./draw/colours.js";
export { cellToward, Gestures } from "./draw/gestures.js";
export { encloses } from "./draw/outlines.js";
export { tercileColours } from "./draw/terciles.js";
export { type CSVRow, csvRowOf, csvText } from "./outlook/csv.js";
export { DROUGHTS, SPI_CLASSES, SPI_COLOURS, SPI_LIMITS, spiClassOf } from "./outlook/drought.js";
export { dryLimitOf, type Outlook, withDryMask } from "./outlook/dry.js";
export { spansOf } from "./outlook/past.js";
export { type OutlookRow, outlookRow, outlookRows, spreadOf, statisticOf, verifiedRow } from "./outlook/rows.js";
export { seasonOfRecord, seasonsAsked, withStartDate } from "./outlook/season.js";
export { hasNoSkill, isOnlyUsual, knownSteps } from "./outlook/skill.js";
export {
  cellsOfRow,
  dryText,
  footnotesOf,
  type OutlookCell,
  outlookTable,
  rangeText,
  spiText,
  valueText,
} from "./outlook/table.js";
export { favouredOf, THIRDS } from "./outlook/thirds.js";
export { Clock, daysBetween } from "./text/clock.js";
export { LANGUAGES, type Language, languageOf, loadWords, localeOf } from "./text/languages.js";
export type { Key, Messages, Values } from "./text/messages.js";
export { cellName } from "./text/places.js";
export { type Note, oneStop, Words } from "./text/words.js";
