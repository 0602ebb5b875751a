// Go's linker cuts a module's data at every run of eight zeros, into tens of thousands of segments. Their headers
// compress far worse than the zeros do, and each is a separate copy when a worker starts, so this joins them again.

const DATA_SECTION = 11;
const DATA_COUNT_SECTION = 12;
const I32_CONST = 0x41;
const END = 0x0b;
/** A run of zeros that is longer than this is left out. */
const MAX_GAP = 1024;

/** Returns a module that starts with the memory of `wasm`, as changed in place by `edit`, from few segments. */
export function joinSegments(wasm, edit = () => {}) {
  const reader = new Reader(wasm, 8);
  const sections = [wasm.subarray(0, 8)];
  while (reader.at < wasm.length) {
    const id = reader.number();
    let body = reader.bytes();
    if (id === DATA_SECTION) {
      const memory = memoryOf(body);
      edit(memory);
      body = sectionOf(memory);
    }
    // The count is optional unless the code names a segment, which Go's does not.
    if (id !== DATA_COUNT_SECTION) sections.push(Buffer.from([id, ...leb128(body.length)]), body);
  }
  return Buffer.concat(sections);
}

class Reader {
  constructor(buffer, at = 0) {
    this.buffer = buffer;
    this.at = at;
  }

  /** A LEB128 number that is not negative. */
  number() {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.buffer[this.at++];
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  }

  bytes() {
    const length = this.number();
    this.at += length;
    return this.buffer.subarray(this.at - length, this.at);
  }

  expect(...values) {
    if (values.some((value) => this.number() !== value)) throw new Error("a data segment has no constant address");
  }
}

function memoryOf(section) {
  const reader = new Reader(section);
  const segments = Array.from({ length: reader.number() }, () => {
    reader.expect(0, I32_CONST);
    const start = reader.number();
    reader.expect(END);
    return { start, bytes: reader.bytes() };
  });
  const memory = Buffer.alloc(segments.reduce((end, { start, bytes }) => Math.max(end, start + bytes.length), 0));
  for (const { start, bytes } of segments) memory.set(bytes, start);
  return memory;
}

function sectionOf(memory) {
  const spans = [];
  for (let at = 0; at < memory.length; at++) {
    if (memory[at] === 0) continue;
    if (spans.length === 0 || at - spans.at(-1).end > MAX_GAP) spans.push({ start: at });
    spans.at(-1).end = at + 1;
  }
  const segments = spans.flatMap(({ start, end }) => [
    Buffer.from([0, I32_CONST, ...leb128(start), END, ...leb128(end - start)]),
    memory.subarray(start, end),
  ]);
  return Buffer.concat([Buffer.from(leb128(spans.length)), ...segments]);
}

/** The last byte's sign bit is clear, so the result reads the same as signed and as unsigned. */
function leb128(value) {
  return value < 64 ? [value] : [(value & 127) | 128, ...leb128(value >>> 7)];
}
