import { ERROR_KINDS } from "./error-kinds.js";

export type ErrorCode =
  "bad-file" | "unsupported" | "ambiguous" | "bad-option" | "too-short" | "too-large" | "load" | "internal";

/** Every failure but an abort, which rejects with the signal's reason. The engine stays usable. */
export class RastercastError extends Error {
  /** Node prints the class's name, which the build would shorten. */
  static override readonly name = "RastercastError";
  override name = "RastercastError";
  code: ErrorCode;
  /** Names the message, so that it can be said in other words. Absent from errors that only a programmer meets. */
  declare id?: string;
  /** With `id`: the numbers, dates and names that the message holds. */
  declare values?: Record<string, string | number>;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** All of an error that crosses between workers and bundles. */
export type ErrorData = Pick<RastercastError, "code" | "message" | "id" | "values">;

export function errorFrom({ code, message, id, values }: ErrorData, options?: ErrorOptions): RastercastError {
  return Object.assign(new RastercastError(code, message, options), id && { id, values });
}

export type ErrorID = keyof typeof ERROR_KINDS;
type NamesIn<Template> = Template extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;
export type Placeholder<ID extends ErrorID> = NamesIn<(typeof ERROR_KINDS)[ID][1]>;
/** A value for each name, or no argument if there are no names. */
export type ValuesFor<Name extends string> = [Name] extends [never] ? [] : [values: Record<Name, string | number>];

/** An error of error-kinds.ts. tsc holds the values to its template. */
export function errorOf<ID extends ErrorID>(id: ID, ...given: ValuesFor<Placeholder<ID>>): RastercastError {
  const [code, template] = ERROR_KINDS[id];
  const values: Record<string, string | number> = given[0] ?? {};
  return errorFrom({ code, id, values, message: template.replace(/{(\w+)}/g, (_, name) => String(values[name])) });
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
    return errorFrom(thrown as ErrorData);
  }
  if (OUT_OF_MEMORY.test(message)) return Object.assign(errorOf("out-of-memory"), { cause: thrown });
  return new RastercastError("internal", `rastercast hit a fault (${message}): please report it`, { cause: thrown });
}
