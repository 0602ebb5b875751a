// A forecast whose workers are peers: each holds some tiles of the grid, and answers for those.

import { asRastercastError } from "./error.js";
import type { CheckedCube, Fields } from "./input.js";
import { Job } from "./job.js";
import { buffersOf, type Share } from "./protocol.js";
import type { Thread } from "./thread.js";
import { type CubeInTiles, dealt, joined, rejoined, type TileAnswer } from "./tiles.js";

/** The answer when the forecast needs the whole grid in one worker. */
export class Uncut {
  constructor(readonly cube: CheckedCube) {}
}

export class PeerJob extends Job {
  readonly #cube = this.order.data as CubeInTiles;
  override readonly mostWorkers = this.#cube.tiles.length;
  #shares = new Map<Thread, Share>();
  #answers = new Map<Thread, TileAnswer>();

  protected override inputs() {
    return this.team.map((_, rank) => {
      const tiles = dealt(this.#cube.tiles, rank, this.team.length);
      return { data: { ...this.#cube, tiles }, transfer: buffersOf(tiles) };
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
    if (this.settled || this.#answers.set(from, answer as TileAnswer).size < this.team.length) return;
    const answers = this.team.map((thread) => this.#answers.get(thread) as TileAnswer);
    this.#answers.clear();
    const tiles = answers.flatMap(({ tiles = [] }) => tiles);
    try {
      if (tiles.length > 0) return this.resolve(new Uncut(rejoined(this.#cube, tiles)));
      const whole = joined(answers.flatMap(({ part }) => (part ?? []) as Fields[]));
      this.report("done", 1);
      this.resolve(whole);
    } catch (error) {
      this.fail(asRastercastError(error));
    }
  }

  /** A peer that is left waiting is ended by the pool. One that has answered may be at another call. */
  protected override abandon() {}
}
