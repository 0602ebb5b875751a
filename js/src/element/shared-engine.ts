// One engine for all the elements on a page. It starts with the first that needs it, and closes after the last leaves.
import { loaded } from "../cube/projection.js";
import type { Engine } from "../types.js";

/** Long enough for a page to move an element, or to swap it for another. */
const LINGER_MS = 1000;

const users = new Set<object>();
let engine: Promise<Engine> | undefined;

export function borrowEngine(user: object): Promise<Engine> {
  users.add(user);
  engine ??= loaded("the engine", import("../engine.js"))
    .then(({ createEngine }) => createEngine())
    .catch((error) => {
      engine = undefined;
      throw error;
    });
  return engine;
}

export function returnEngine(user: object): void {
  users.delete(user);
  setTimeout(async () => {
    if (users.size > 0) return;
    const closing = engine;
    engine = undefined;
    await (await closing?.catch(() => undefined))?.close();
  }, LINGER_MS);
}
