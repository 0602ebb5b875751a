// One bundle serves Node and browsers, so Node's modules are asked for at run time, where no bundler sees them.

/** An Electron window has Node's `process` and is a browser. jsdom has a `document`, and no workers, and is not. */
export const isNode =
  Boolean(globalThis.process?.versions?.node) && !("document" in globalThis && "Worker" in globalThis);

/** One of Node's own modules, such as builtin("node:fs"). Only to be called when `isNode`. */
export const builtin = ((name: string) => process.getBuiltinModule(name)) as typeof process.getBuiltinModule;
