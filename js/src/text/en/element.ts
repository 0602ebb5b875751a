// <rastercast-map>.

// biome-ignore format: a message to a line
export const element = {
  "element.observed": "observed",
  "element.outlook": "outlook",
  "element.passing": "chance of more than {threshold}",
  "element.after": "chance of an onset after {threshold}",
  "element.spi": "drought index",
  "element.drought": "chance of {severity, select, moderate{moderate drought or worse} severe{severe drought or worse} other{extreme drought}}",
  "element.forecast": "forecast",
  "element.season": "forecast {statistic, select, total{total} other{mean}}",
  "element.ahead": "forecast, {length} ahead",
  "element.provisional": "provisional {kind}",
  "element.reading": "{place}: {reading}",
  "element.amount": "{title} {text}",
  "element.anomaly": "{amount} from the usual",
  "element.error": "{amount} standard error",
  "element.neverBelow": "never below {low}",
  "element.neverAbove": "never above {high}",
  "element.neverOutside": "never below {low} or above {high}",
  "element.map": "Map: {caption}. Arrow keys read values, Enter charts a place, and plus and minus zoom.",
  "element.chart": "Forecast: {values}",
  "element.closeChart": "Close the chart",
  "element.hint": "Click a place for its chart.",
  "element.areas": "Areas",
  "element.notes": "Notes ({n, number})",
  "element.working": "Forecasting",
} as const;
