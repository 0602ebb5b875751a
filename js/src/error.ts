export type ErrorCode =
  "bad-file" | "unsupported" | "ambiguous" | "bad-option" | "too-short" | "too-large" | "load" | "internal";

/** Every failure but an abort, which rejects with the signal's reason. The engine stays usable. */
export class RastercastError extends Error {
  override name = "RastercastError";
  code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** How V8, SpiderMonkey, JavaScriptCore, Node and Go say that memory ran out. */
const OUT_OF_MEMORY =
  /out of memory|allocation failed|could not allocate|cannot allocate|invalid (typed )?array length/i;

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Classifies anything thrown. Go and each reader have their own error class, so the name decides. */
export function asRastercastError(thrown: unknown): RastercastError {
  if (thrown instanceof RastercastError) return thrown;
  const message = messageOf(thrown);
  if (thrown instanceof Error && thrown.name === "RastercastError" && "code" in thrown) {
    return new RastercastError(thrown.code as ErrorCode, message);
  }
  if (OUT_OF_MEMORY.test(message)) {
    const cure = 'open less of the data with "bbox", "from", "to" or "coarsen", or ask for fewer steps';
    return new RastercastError("too-large", `the engine ran out of memory: ${cure}`, { cause: thrown });
  }
  return new RastercastError("internal", `rastercast hit a fault (${message}): please report it`, { cause: thrown });
}
