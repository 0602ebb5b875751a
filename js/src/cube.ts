// The rules about cubes that the package, the element, the command line and the page share.
// cube/projection.ts stands apart, so that only those who project pay for it.
export * from "./cube/anomaly.js";
export * from "./cube/cells.js";
export * from "./cube/crs.js";
export * from "./cube/quantity.js";
export * from "./cube/words.js";
