// A forecast whose workers are peers: each holds some strips of the grid, and answers for those.

import { asRastercastError } from "./error.js";
import type { CheckedCube } from "./input.js";
import { Job } from "./job.js";
import { buffersOf, type Share } from "./protocol.js";
import { type CubeInStrips, dealt, joinedForecast, rejoined, type StripAnswer } from "./strips.js";
import type { Thread } from "./thread.js";

/** The answer when the forecast needs the whole grid in one worker. */
export class Uncut {
  constructor(readonly cube: CheckedCube) {}
}

export class PeerJob extends Job {
  readonly #cube = this.order.data as CubeInStrips;
  override readonly mostWorkers = this.#cube.strips.length;
  #shares = new Map<Thread, Share>();
  #answers = new Map<Thread, StripAnswer>();

  protected override inputs() {
    return this.team.map((_, rank) => {
      const strips = dealt(this.#cube.strips, rank, this.team.length);
      return { data: { ...this.#cube, strips }, transfer: buffersOf(strips) };
    });
  }

  /** Once every worker's share has come, gives each those of the others. */
  relay(from: Thread, share: Share) {
    if (this.settled || this.#shares.set(from, share).size < this.team.length) return;
    const all = this.team.map((thread) => this.#shares.get(thread) as Share);
    this.#shares.clear();
    this.team.forEach((thread, rank) => {
      const shares = all.filter((_, other) => other !== rank);
      // A share is copied to all its readers but the last, who can take it.
      const taken = all.filter(
        (_, other) => rank === all.length - (other === all.length - 1 ? 2 : 1) && other !== rank,
      );
      thread.post({ type: "shares", shares }, buffersOf(taken));
    });
  }

  override finish(from: Thread, answer: unknown) {
    if (this.settled || this.#answers.set(from, answer as StripAnswer).size < this.team.length) return;
    const answers = this.team.map((thread) => this.#answers.get(thread) as StripAnswer);
    this.#answers.clear();
    const strips = answers.flatMap(({ strips = [] }) => strips);
    try {
      if (strips.length > 0) return this.resolve(new Uncut(rejoined(this.#cube, strips)));
      const forecast = joinedForecast(answers.flatMap(({ forecasts = [] }) => forecasts));
      this.report("done", 1);
      this.resolve(forecast);
    } catch (error) {
      this.fail(asRastercastError(error));
    }
  }

  /** A peer that is left waiting is ended by the pool. One that has answered may be at another call. */
  protected override abandon() {}
}
