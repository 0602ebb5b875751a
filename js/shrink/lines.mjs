// A tenth of a gzipped Go binary is tables from program counters to file names and line numbers, which the linker
// has no flag to omit. Only stack traces read them, and the worker shows none. Without them the runtime reports
// "?:0", as it does for any function that has no table. The layout is that of the runtime's pcHeader and _func.

/** The magic number, two zeros, the size of the smallest instruction and that of a pointer. */
const HEADER = Buffer.from([0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8]);
const HEADER_FIELD = { functions: 8, units: 40, tables: 56, records: 64 };
/** Offsets in a function's record. Those from `pcdata` on, and `pcsp`, lead to tables that the runtime needs. */
const FIELD = { pcsp: 16, pcfile: 20, pcln: 24, npcdata: 28, cuOffset: 32, startLine: 36, pcdata: 44 };

/** Blanks the file and line tables in a Go program's initial memory. Nothing outside the tables moves. */
export function dropLineNumbers(memory) {
  const header = memory.indexOf(HEADER);
  if (header < 0 || memory.lastIndexOf(HEADER) !== header) throw new Error("this Go has another layout of its tables");
  const word = (at) => memory.readUInt32LE(at);
  const [units, tables, records] = ["units", "tables", "records"].map(
    (name) => header + word(header + HEADER_FIELD[name]),
  );

  const kept = new Tables(memory.subarray(tables, records));
  for (let i = 0; i < word(header + HEADER_FIELD.functions); i++) {
    // The records are preceded by an index of (entry, offset) pairs.
    const record = records + word(records + 8 * i + 4);
    for (const name of ["pcfile", "pcln", "cuOffset", "startLine"]) memory.writeUInt32LE(0, record + FIELD[name]);
    const pcdata = Array.from({ length: word(record + FIELD.npcdata) }, (_, k) => FIELD.pcdata + 4 * k);
    for (const field of [FIELD.pcsp, ...pcdata]) memory.writeUInt32LE(kept.add(word(record + field)), record + field);
  }
  // The lists of files lie between the start of the compilation units and the tables.
  memory.fill(0, units, tables);
  memory.set(kept.bytes, tables);
}

/** Copies the tables that are asked for, end to end. Functions share tables, and offset 0 means none. */
class Tables {
  #offsets = new Map([[0, 0]]);
  #end = 1;

  constructor(all) {
    this.all = all;
    this.bytes = Buffer.alloc(all.length);
  }

  /** Returns the table's new offset. */
  add(offset) {
    if (!this.#offsets.has(offset)) {
      this.#offsets.set(offset, this.#end);
      this.#end += this.all.copy(this.bytes, this.#end, offset, this.#endOf(offset));
    }
    return this.#offsets.get(offset);
  }

  /** A table is one or more pairs of varints, and then a zero. */
  #endOf(offset) {
    let at = offset;
    const skipVarint = () => {
      while (this.all[at++] & 128);
    };
    do {
      skipVarint();
      skipVarint();
    } while (this.all[at] !== 0);
    return at + 1;
  }
}
