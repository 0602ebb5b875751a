// Deals calls to workers, in order of arrival, and replaces the workers that are cancelled, spent or dead.

import { assets } from "#assets";
import { asRastercastError, errorFrom, errorOf, type RastercastError } from "./error.js";
import { Job, type Order } from "./job.js";
import { PeerJob, Uncut } from "./peers.js";
import type { FromWorker } from "./protocol.js";
import type { Spawn, Thread } from "./thread.js";
import { reuse } from "./transit.js";
import { Watchdog } from "./watchdog.js";

interface Slot {
  thread: Thread;
  watchdog: Watchdog;
  /** The call that the worker is running, which another worker may have settled already. */
  job?: Job;
}

/** How long a worker may go on with a settled call before it is cheaper to replace it. */
const STRAGGLE_MS = 300;

const closedError = () => errorOf("engine-closed");

export class Pool {
  #slots = new Set<Slot>();
  #queue: Job[] = [];
  #closed = false;

  constructor(
    private readonly spawn: Spawn,
    private readonly module: Promise<WebAssembly.Module>,
    private readonly size: number,
  ) {}

  async run(order: Order): Promise<unknown> {
    const { signal } = order;
    if (signal?.aborted) throw signal.reason;
    if (this.#closed) throw closedError();
    const job = order.inTiles ? new PeerJob(order) : new Job(order);
    const abort = () => this.#cancel(job, signal?.reason);
    signal?.addEventListener("abort", abort);
    this.#queue.push(job);
    this.#deal();
    try {
      const answer = await job.answer;
      if (!(answer instanceof Uncut)) return answer;
      return this.run({ ...order, data: answer.cube, team: "none", inTiles: false });
    } finally {
      signal?.removeEventListener("abort", abort);
      this.#limitStragglers(job);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    const slots = [...this.#slots];
    for (const job of [...this.#queue.splice(0), ...slots.map((slot) => slot.job)]) job?.fail(closedError());
    await Promise.all(slots.map((slot) => this.#retire(slot)));
  }

  /** Starts as many queued calls as there is room for, and lets Node exit if nothing is left to wait for. */
  #deal() {
    while (this.#queue.length > 0 && (this.#idle().length > 0 || this.#slots.size < this.size)) {
      const job = this.#queue.shift() as Job;
      // One signal may abort several calls, and this one's turn is yet to come.
      if (job.order.signal?.aborted) job.fail(job.order.signal.reason);
      else this.#start(job);
    }
    const slots = [...this.#slots];
    const busy = this.#queue.length > 0 || slots.some(({ job }) => job && !job.settled);
    for (const { thread } of slots) thread.hold(busy);
  }

  #start(job: Job) {
    // When calls are waiting, one worker each gets more done than teams would.
    const wanted = this.#queue.length > 0 ? "none" : job.order.team;
    const most = wanted === "none" ? 1 : job.mostWorkers;
    const team = this.#idle().slice(0, most);
    try {
      while (team.length < (wanted === "all" ? most : 1) && this.#slots.size < this.size) team.push(this.#addSlot());
      while (wanted === "next" && this.#slots.size < this.size) this.#addSlot();
    } catch (error) {
      if (team.length === 0) return job.fail(asRastercastError(error));
    }
    for (const slot of team) slot.job = job;
    if (job.order.large) for (const slot of this.#idle()) this.#retire(slot);
    if (!job.start(team.map((slot) => slot.thread))) for (const slot of team) this.#retire(slot);
  }

  #idle(): Slot[] {
    return [...this.#slots].filter((slot) => !slot.job);
  }

  #addSlot(): Slot {
    const lost = (error: RastercastError) => this.#release(slot, true, () => slot.job?.fail(error));
    const thread = this.spawn({ message: (message) => this.#receive(slot, message), lost });
    const slot: Slot = { thread, watchdog: new Watchdog(lost) };
    this.#slots.add(slot);
    this.module
      .then((module) => thread.post({ type: "start", module }))
      .catch((error) => lost(asRastercastError(error)));
    return slot;
  }

  #receive(slot: Slot, message: FromWorker) {
    const { thread, job } = slot;
    switch (message.type) {
      case "spare":
        return reuse(message.buffers);
      case "progress":
        return job?.report(message.stage, message.fraction);
      case "claim":
        return job?.countOut(thread);
      case "share":
        return void (job instanceof PeerJob && job.relay(thread, message.share));
      case "locate":
        return void sendReader(thread, message.name);
      case "alive":
        return slot.watchdog.feed(message);
      case "done":
        return this.#release(slot, message.spent, () => job?.finish(thread, message.result));
      case "failed":
        return this.#release(slot, message.spent, () => job?.fail(errorFrom(message)));
    }
  }

  /** Settles the slot's call, and gives the worker, or its place, to the next. */
  #release(slot: Slot, spent: boolean, settle: () => void) {
    slot.watchdog.stop();
    settle();
    slot.job = undefined;
    if (spent) this.#retire(slot);
    this.#deal();
  }

  #retire(slot: Slot): Promise<void> {
    slot.watchdog.stop();
    this.#slots.delete(slot);
    return slot.thread.end();
  }

  /** Go cannot be interrupted, so a running call ends with its workers. */
  #cancel(job: Job, reason: unknown) {
    job.fail(reason);
    this.#queue = this.#queue.filter((queued) => queued !== job);
    this.#endWorkersOf(job);
  }

  #limitStragglers(job: Job) {
    if (![...this.#slots].some((slot) => slot.job === job)) return;
    const timer: { unref?(): void } | number = setTimeout(() => this.#endWorkersOf(job), STRAGGLE_MS);
    if (typeof timer === "object") timer.unref?.();
  }

  #endWorkersOf(job: Job) {
    for (const slot of this.#slots) if (slot.job === job) this.#retire(slot);
    this.#deal();
  }
}

async function sendReader(thread: Thread, name: string) {
  const asset = await Promise.resolve(assets[`${name}-reader.js`]?.()).catch(() => undefined);
  thread.post({ type: "reader", name, source: asset instanceof URL ? asset.href : (asset ?? null) });
}
