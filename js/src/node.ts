// One bundle serves Node and browsers, so Node's modules are asked for at run time, where no bundler sees them.

export const isNode = typeof globalThis.process?.versions?.node === "string" && !("document" in globalThis);

/** One of Node's own modules, such as builtin("node:fs"). Only to be called when `isNode`. */
export const builtin = ((name: string) => process.getBuiltinModule(name)) as typeof process.getBuiltinModule;
