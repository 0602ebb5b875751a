// When a request that failed is worth making again, and after how long.

/** What came back. `body` is empty unless it holds bytes of the file. */
export interface Answer {
  status: number;
  header(name: string): string | null;
  body: Uint8Array[];
}

/** No answer came in time, the connection could not be made, or it was lost in the middle of the body. */
export interface Failure {
  failure: "silent" | "unreachable" | "broken";
  cause?: unknown;
}

export type Outcome = Answer | Failure;

const RETRIES = 3;
/** Statuses that say "not now". Object stores ask that a 500 be tried again too. */
export const BUSY = [408, 429, 500, 502, 503, 504];
/** The first pause, which doubles. A dropped connection needs little, and a page cannot tell one from a CORS refusal. */
const FIRST_PAUSE_MS = { busy: 500, dropped: 150 };
/** A server that asks for more is reported instead: nobody watches a still page for that long. */
const LONGEST_PAUSE_MS = 30_000;
/** Node's codes for a name that does not resolve, a closed port and a bad certificate. */
const LASTING = /ENOTFOUND|ECONNREFUSED|CERT/;

/** Retry-After (RFC 9110, 10.2.3) in milliseconds. It holds seconds or a date. */
export function askedPause({ header }: Answer): number | undefined {
  const text = header("retry-after")?.trim() ?? "";
  const pause = /^\d+(\.\d+)?$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now();
  return Number.isNaN(pause) ? undefined : Math.max(pause, 0);
}

/** How many milliseconds to wait before trying again, or undefined if the outcome is final. */
export function pauseAfter(outcome: Outcome, retries: number): number | undefined {
  if (retries >= RETRIES) return undefined;
  if ("failure" in outcome) {
    const lasting = outcome.failure === "silent" || LASTING.test(String(Object(outcome.cause).code));
    return lasting ? undefined : FIRST_PAUSE_MS.dropped * 2 ** retries;
  }
  if (!BUSY.includes(outcome.status)) return undefined;
  const pause = askedPause(outcome) ?? FIRST_PAUSE_MS.busy * 2 ** retries;
  return pause <= LONGEST_PAUSE_MS ? pause : undefined;
}
