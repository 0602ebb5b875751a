// Go's linker cuts a module's data at every run of eight zeros, into tens of thousands of segments. Their headers
// compress far worse than the zeros do, and each is a separate copy when a worker starts, so this joins them again.

const DATA_SECTION = 11;
const DATA_COUNT_SECTION = 12;
const I32_CONST = 0x41;
const END = 0x0b;
/** Segments that are further apart than this stay apart. */
const MAX_GAP = 1024;

/** Returns a module that starts with the same memory as `wasm`, from few segments. */
export function joinSegments(wasm) {
  const reader = new Reader(wasm, 8);
  const sections = [wasm.subarray(0, 8)];
  while (reader.at < wasm.length) {
    const id = reader.number();
    let body = reader.bytes();
    if (id === DATA_SECTION) body = writeSegments(groupNeighbours(readSegments(body)));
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

function readSegments(section) {
  const reader = new Reader(section);
  return Array.from({ length: reader.number() }, () => {
    reader.expect(0, I32_CONST);
    const start = reader.number();
    reader.expect(END);
    const bytes = reader.bytes();
    return { start, end: start + bytes.length, bytes };
  });
}

function groupNeighbours(segments) {
  const groups = [];
  let end = -Infinity;
  for (const segment of segments.toSorted((a, b) => a.start - b.start)) {
    if (segment.start < end) throw new Error("data segments overlap");
    if (segment.start - end > MAX_GAP) groups.push([]);
    groups.at(-1).push(segment);
    end = segment.end;
  }
  return groups;
}

function writeSegments(groups) {
  const written = groups.flatMap((group) => {
    const [{ start }] = group;
    const joined = Buffer.alloc(group.at(-1).end - start);
    for (const segment of group) joined.set(segment.bytes, segment.start - start);
    return [Buffer.from([0, I32_CONST, ...leb128(start), END, ...leb128(joined.length)]), joined];
  });
  return Buffer.concat([Buffer.from(leb128(groups.length)), ...written]);
}

/** The last byte's sign bit is clear, so the result reads the same as signed and as unsigned. */
function leb128(value) {
  return value < 64 ? [value] : [(value & 127) | 128, ...leb128(value >>> 7)];
}
