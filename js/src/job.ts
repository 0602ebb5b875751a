// One call, from the queue to its answer.

import { messageOf, RastercastError } from "./error.js";
import type { CheckedCube } from "./input.js";
import { buffersOf, type Call, type Share } from "./protocol.js";
import type { Thread } from "./thread.js";
import { copyAgain } from "./transit.js";
import type { Control } from "./types.js";

export interface Order extends Call, Control {
  /** Whether `data` is the engine's own copy, which may then be transferred. */
  owned: boolean;
  /** "running" shares the work among the idle workers; "all" also starts more, and "next" does so for the next call. */
  team: "none" | "running" | "next" | "all";
  /** Whether the call needs the memory that idle workers hold more than a later call needs them ready. */
  large?: boolean;
  /** Whether `data` is a cube in tiles. */
  inTiles?: boolean;
}

const NO_MORE_TURNS = 2 ** 30;

export class Job {
  readonly answer: Promise<unknown>;
  readonly mostWorkers: number = Number.POSITIVE_INFINITY;
  settled = false;
  protected team: Thread[] = [];
  #resolve!: (result: unknown) => void;
  #reject!: (reason: unknown) => void;
  #shares = new Map<number, Share>();
  #fraction = 0;
  #turns = 0;

  constructor(readonly order: Order) {
    this.answer = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** Sends the call to every worker of the team. If the data cannot be sent, none has it. */
  start(team: Thread[]): boolean {
    const { method, data, options } = this.order;
    this.team = team;
    this.order.data = null;
    try {
      // All the copies are made first, in case memory runs out.
      const inputs = this.inputs(data);
      // The leader comes last, since it takes the coordinates with it.
      for (let rank = team.length - 1; rank >= 0; rank--) {
        const { data, transfer } = inputs[rank];
        team[rank].post({ type: "call", method, data, options, rank, size: team.length }, transfer);
      }
      return true;
    } catch (cause) {
      const message = `the input of ${method} could not be sent to a worker (${messageOf(cause)}): give less, as plain data`;
      this.fail(new RastercastError(/memory|alloc/i.test(message) ? "too-large" : "bad-option", message, { cause }));
      return false;
    }
  }

  /** What each worker is sent. Only a cube goes to a team. */
  protected inputs(data: unknown): { data: unknown; transfer: ArrayBuffer[] }[] {
    return this.team.map((_, rank) => {
      if (rank === 0) return { data, transfer: this.order.owned ? buffersOf(data) : [] };
      const values = copyAgain((data as CheckedCube).values);
      return { data: { ...(data as CheckedCube), values }, transfer: buffersOf(values) };
    });
  }

  report(stage: string, fraction: number) {
    if (this.settled) return;
    if (fraction > this.#fraction) this.#fraction = Math.min(fraction, 1);
    const { onProgress } = this.order;
    try {
      onProgress?.({ stage, fraction: this.#fraction });
    } catch (error) {
      // The caller's fault is no reason to lose the result, but it should be seen, once.
      this.order.onProgress = undefined;
      console.error("rastercast: onProgress threw, and gets no more reports of this call:", error);
    }
  }

  /** Answers a worker that is free for another task. */
  countOut(to: Thread) {
    to.post({ type: "turn", turn: this.settled ? NO_MORE_TURNS : this.#turns++ });
  }

  /** Takes a follower's share, and passes them all to the leader once the last has come. */
  #handIn(rank: number, share: Share | null) {
    // A call with nothing to share out ends without a share. The leader must then not wait for one.
    if (!share) return this.team[0].post({ type: "shares", shares: null });
    this.#shares.set(rank, share);
    if (this.#shares.size < this.team.length - 1) return;
    const shares = [...this.#shares].sort(([a], [b]) => a - b).map(([, each]) => each);
    this.team[0].post({ type: "shares", shares }, buffersOf(shares));
  }

  finish(from: Thread, result: unknown) {
    if (this.settled) return;
    const rank = this.team.indexOf(from);
    if (rank > 0) return this.#handIn(rank, result as Share | null);
    this.report("done", 1);
    this.resolve(result);
  }

  protected resolve(result: unknown) {
    this.settled = true;
    this.#resolve(result);
  }

  fail(reason: unknown) {
    if (this.settled) return;
    this.settled = true;
    this.abandon();
    this.#reject(reason);
  }

  /** Keeps the leader from waiting for shares. */
  protected abandon() {
    if (this.team.length > 1) this.team[0].post({ type: "shares", shares: null });
  }
}
