/** Checks sources on the main thread, and makes them fit to be sent to a worker. */
export function prepareSources(source: unknown): unknown {
  return [source].flat().map((each) => (each instanceof URL ? each.href : each));
}
