// One address on a server: requests that give up on silence, are tried again, and fail without telling a secret.

import { messageOf } from "../error.js";
import { isNode } from "../node.js";
import { blockedOn } from "../pulse.js";
import { fetchBlocking, sleepBlocking } from "./blocking.js";
import { fileError, isOurs } from "./faults.js";
import { type Answer, askedPause, BUSY, type Failure, type Outcome, pauseAfter } from "./retry.js";

const SILENCE_MS = 30_000;
/** The most that is taken from a server that does not send ranges. */
const MAX_DOWNLOAD = 2 ** 31 - 1;

interface Ask {
  method?: "HEAD";
  range?: string;
  cache?: RequestCache;
  /** Do not try again. */
  once?: boolean;
}

export class Remote {
  readonly #url: string;
  readonly #login: Record<string, string> = {};

  /** `name` stands for the address in messages. `silence` is how many milliseconds the server may send nothing. */
  constructor(
    readonly name: string,
    url: string,
    readonly silence = SILENCE_MS,
  ) {
    // fetch refuses an address with a password in it, so that goes in a header (RFC 7617).
    const address = new URL(url);
    if (address.username || address.password) {
      const byte = (_: string, hex: string) => String.fromCharCode(Number.parseInt(hex, 16));
      const login = `${address.username}:${address.password}`.replace(/%([\da-f]{2})/gi, byte);
      this.#login.authorization = `Basic ${btoa(login)}`;
      address.username = address.password = "";
    }
    this.#url = address.href;
  }

  /** Any status but a busy server's is the caller's to judge. */
  async request(ask: Ask = {}): Promise<Answer> {
    return this.settle(await this.attempt(ask));
  }

  /** The same for a caller that has another way. Silence still throws, lest it be waited out twice. */
  async attempt({ once, ...ask }: Ask): Promise<Outcome> {
    for (let retries = 0; ; retries++) {
      const outcome = await this.#once(ask);
      if ("failure" in outcome && outcome.failure === "silent") throw this.#errorOf(outcome);
      const pause = this.#url.startsWith("http") && !once ? pauseAfter(outcome, retries) : undefined;
      if (pause === undefined) return outcome;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }

  requestBlocking(range: string): Answer {
    for (let retries = 0; ; retries++) {
      const outcome = blockedOn(() => fetchBlocking(this.#url, { ...this.#login, range }, this.silence));
      const pause = pauseAfter(outcome, retries);
      if (pause === undefined) return this.settle(outcome);
      blockedOn(() => sleepBlocking(pause));
    }
  }

  settle(outcome: Outcome): Answer {
    if ("failure" in outcome) throw this.#errorOf(outcome);
    if (!BUSY.includes(outcome.status)) return outcome;
    const { status } = outcome;
    const seconds = Math.ceil((askedPause(outcome) ?? 0) / 1000);
    throw seconds > 1
      ? fileError("server-busy-for", this.name, { status, seconds })
      : fileError("server-busy", this.name, { status });
  }

  async #once({ range, ...init }: Ask): Promise<Outcome> {
    const stop = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const heard = () => {
      clearTimeout(timer);
      timer = setTimeout(() => stop.abort(), this.silence);
    };
    let failure: Failure["failure"] = "unreachable";
    try {
      heard();
      const headers = range ? { ...this.#login, range } : this.#login;
      const response = await fetch(this.#url, { ...init, headers, signal: stop.signal });
      failure = "broken";
      const header = (name: string) => response.headers.get(name);
      // A part of a compressed stream is of no use, and may not even decode.
      const wanted = response.ok && !init.method && !(response.status === 206 && isEncoded(header));
      if (!wanted) await response.body?.cancel();
      return { status: response.status, header, body: wanted ? await this.#bodyOf(response, heard) : [] };
    } catch (thrown) {
      if (isOurs(thrown)) throw thrown;
      return { failure: stop.signal.aborted ? "silent" : failure, cause: (thrown as Error).cause ?? thrown };
    } finally {
      clearTimeout(timer);
    }
  }

  async #bodyOf(response: Response, heard: () => void): Promise<Uint8Array[]> {
    const reader = response.body?.getReader();
    const pieces: Uint8Array[] = [];
    const stated = Number(response.headers.get("content-length"));
    for (let size = 0; reader; ) {
      if (Math.max(size, stated) > MAX_DOWNLOAD) {
        await reader.cancel();
        throw fileError("fetch-too-large", this.name);
      }
      heard();
      const { value } = await reader.read();
      if (!value) break;
      pieces.push(value);
      size += value.length;
    }
    return pieces;
  }

  #errorOf({ failure, cause }: Failure) {
    // A platform's message may quote the address, or one that it was redirected to.
    const detail = messageOf(cause).replace(/\S*(:\/\/|\?\S)\S*/g, "its address");
    if (failure === "silent") return fileError("server-silent", this.name, { seconds: this.silence / 1000 });
    const unreachable = this.#url.startsWith("file:") ? "fetch-local" : isNode ? "fetch-failed" : "fetch-blocked";
    return fileError(failure === "broken" ? "fetch-broken" : unreachable, this.name, { detail });
  }
}

/** False proves nothing: another origin hides this header unless it takes care not to. */
function isEncoded(header: Answer["header"]): boolean {
  return (header("content-encoding") ?? "identity") !== "identity";
}
