// A fifth of a gzipped Go binary is there for stack traces alone: file names, line numbers, function names and
// the record of what was inlined. The linker has no flag to omit them and the worker shows no trace, so this
// blanks them. The runtime then takes each function for one that never had them, and a panic keeps its message.
// The layout is that of the runtime's pcHeader and _func in the pinned toolchain.

/** The magic number, two zeros, the size of the smallest instruction and that of a pointer. */
const HEADER = Buffer.from([0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8]);
const HEADER_FIELD = { functions: 8, names: 32, units: 40, tables: 56, records: 64 };
/** Offsets in a function's record, which ends with `npcdata` and then `nfuncdata` words from `data` on. */
const FIELD = { name: 4, pcsp: 16, pcfile: 20, pcln: 24, npcdata: 28, unit: 32, line: 36, nfuncdata: 43, data: 44 };
/** Of PCDATA, InlTreeIndex and ArgLiveIndex; of FUNCDATA, InlTree, ArgInfo and ArgLiveInfo. */
const FOR_TRACES = { pcdata: [2, 3], funcdata: [3, 5, 6] };
/** Where the runtime's moduledata, which starts with pointers to the header and the names, points to all FUNCDATA. */
const MODULE_FUNCDATA = 43 * 8;
const NO_FUNCDATA = 0xffffffff;
/** The runtime knows some functions of these packages by name. */
const NAME_MATTERS = /^(runtime|reflect)\./;

/** Edits a Go program's initial memory. Nothing outside the tables moves. */
export function dropTraceTables(memory) {
  const header = findOnce(memory, HEADER);
  const field = (name) => memory.readUInt32LE(header + HEADER_FIELD[name]);
  const [names, units, tables, records] = ["names", "units", "tables", "records"].map((name) => header + field(name));

  const keptNames = new Kept(memory.subarray(names, units), endOfName);
  const keptTables = new Kept(memory.subarray(tables, records), endOfTable);
  const needed = new Map();
  for (let i = 0; i < field("functions"); i++) {
    // The records are preceded by an index of (entry, offset) pairs.
    const record = memory.subarray(records + memory.readUInt32LE(records + 8 * i + 4));
    trimRecord(record, keptNames, keptTables);
    trimFuncdata(record, needed);
  }
  const module = findOnce(memory, Buffer.from(BigUint64Array.of(BigInt(header), BigInt(names)).buffer));
  blankUnneeded(memory.subarray(memory.readUInt32LE(module + MODULE_FUNCDATA)), needed);
  memory.set(keptNames.bytes, names);
  // The lists of files lie between the start of the compilation units and the tables.
  memory.fill(0, units, tables);
  memory.set(keptTables.bytes, tables);
}

function findOnce(memory, bytes) {
  const at = memory.indexOf(bytes);
  if (at < 0 || memory.lastIndexOf(bytes) !== at) throw new Error("this Go has another layout of its tables");
  return at;
}

function trimRecord(record, names, tables) {
  const rewrite = (at, change) => record.writeUInt32LE(change(record.readUInt32LE(at)), at);
  for (const at of [FIELD.pcfile, FIELD.pcln, FIELD.unit, FIELD.line]) rewrite(at, () => 0);
  rewrite(FIELD.name, (offset) => (NAME_MATTERS.test(names.item(offset)) ? names.keep(offset) : 0));
  rewrite(FIELD.pcsp, (offset) => tables.keep(offset));
  const npcdata = record.readUInt32LE(FIELD.npcdata);
  for (let i = 0; i < npcdata; i++) {
    rewrite(FIELD.data + 4 * i, (offset) => (FOR_TRACES.pcdata.includes(i) ? 0 : tables.keep(offset)));
  }
}

/** Notes in `needed`, by offset, whether any function still needs each item. */
function trimFuncdata(record, needed) {
  for (let i = 0; i < record[FIELD.nfuncdata]; i++) {
    const at = FIELD.data + 4 * (record.readUInt32LE(FIELD.npcdata) + i);
    const offset = record.readUInt32LE(at);
    const forTraces = FOR_TRACES.funcdata.includes(i);
    if (offset !== NO_FUNCDATA) needed.set(offset, needed.get(offset) || !forTraces);
    if (forTraces) record.writeUInt32LE(NO_FUNCDATA, at);
  }
}

/** The linker writes only the items that some function names, end to end, so each ends where the next starts. */
function blankUnneeded(funcdata, needed) {
  const offsets = [...needed.keys()].sort((a, b) => a - b);
  for (let i = 0; i + 1 < offsets.length; i++)
    if (!needed.get(offsets[i])) funcdata.fill(0, offsets[i], offsets[i + 1]);
}

/** Copies the items of `all` that are asked for, end to end. Functions share items, and offset 0 means none. */
class Kept {
  #offsets = new Map([[0, 0]]);
  #end = 1;

  constructor(all, endOf) {
    this.item = (offset) => all.subarray(offset, endOf(all, offset));
    this.bytes = Buffer.alloc(all.length);
  }

  /** Returns the item's new offset. */
  keep(offset) {
    if (!this.#offsets.has(offset)) {
      this.#offsets.set(offset, this.#end);
      this.#end += this.item(offset).copy(this.bytes, this.#end);
    }
    return this.#offsets.get(offset);
  }
}

function endOfName(names, offset) {
  return names.indexOf(0, offset) + 1;
}

/** A table is one or more pairs of varints, and then a zero. */
function endOfTable(tables, offset) {
  let at = offset;
  do {
    for (let varints = 0; varints < 2; at++) if (tables[at] < 128) varints++;
  } while (tables[at] !== 0);
  return at + 1;
}
