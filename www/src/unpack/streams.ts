// Sorts the bytes of a wasm file into streams of one kind each, which xz packs an eighth better than their mixture.
//
// A byte's stream follows from the bytes before it, and both directions share the walk that decides it. So any
// bytes come back as they were: an instruction that is unknown here only compresses less well.

const [DATA, HEADERS, OPCODES, LOCALS, CONSTANTS, OFFSETS, BRANCHES, FLOATS, FIRST_DECIMAL] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
/** The decimal places of numbers in text have a stream each, except that the last takes all further ones. */
const LAST_DECIMAL = FIRST_DECIMAL + 7;
const STREAMS = LAST_DECIMAL + 1;
/** The streams are preceded by the place where each starts. */
const INDEX_BYTES = STREAMS * Uint32Array.BYTES_PER_ELEMENT;

const PREAMBLE_BYTES = 8;
const CODE_SECTION = 10;
const POINT = 0x2e;
const isDigit = (character: number): boolean => character >= 0x30 && character <= 0x39;

/** Goes through a wasm file of `size` bytes. `move` is told each byte's stream and place, and returns the byte. */
function walk(size: number, move: (stream: number, at: number) => number): void {
  let at = 0;
  const byte = (stream: number): number => (at < size ? move(stream, at++) : 0);

  function bytes(stream: number, count: number): void {
    for (let i = 0; i < count; i++) byte(stream);
  }

  /** In LEB128: seven bits a byte, lowest first. */
  function integer(stream: number): number {
    for (let value = 0, shift = 0; ; shift += 7) {
      const next = byte(stream);
      value |= (next & 0x7f) << shift;
      if (next < 0x80) return value >>> 0;
    }
  }

  /** A count of things to come. There cannot be more of them than bytes. */
  const count = (stream: number): number => Math.min(integer(stream), size - at);

  function address(): void {
    byte(OPCODES); // The alignment all but follows from the opcode.
    integer(OFFSETS);
  }

  function instruction(): void {
    const opcode = byte(OPCODES);
    if (opcode >= 0x20 && opcode <= 0x22) integer(LOCALS); // local.get, set and tee
    else if (opcode >= 0x28 && opcode <= 0x3e) address(); // loads and stores
    else if (opcode === 0x41 || opcode === 0x42) integer(CONSTANTS); // i32.const and i64.const
    else if (opcode === 0x44) bytes(FLOATS, 8); // f64.const
    else if (opcode >= 0x02 && opcode <= 0x04) byte(OPCODES); // block, loop and if
    else if (opcode === 0x0c || opcode === 0x0d) integer(BRANCHES); // br and br_if
    else if (opcode === 0x0e) bytes(BRANCHES, count(BRANCHES) + 1); // br_table
    else if (opcode === 0x10 || opcode === 0x11) integer(OPCODES); // calls
    else if (opcode === 0xfd && integer(OPCODES) <= 0x0b) address(); // SIMD loads and stores
  }

  function body(): void {
    const end = count(HEADERS) + at;
    bytes(HEADERS, 2 * count(HEADERS)); // How many locals there are of each type.
    while (at < end) instruction();
  }

  /** Most of what is not code is the models, in JSON. */
  function data(length: number): void {
    for (let i = 0, stream = DATA, previous = 0; i < length; i++) {
      const next = byte(stream);
      if (stream === DATA) stream = next === POINT && isDigit(previous) ? FIRST_DECIMAL : DATA;
      else stream = isDigit(next) ? Math.min(stream + 1, LAST_DECIMAL) : DATA;
      previous = next;
    }
  }

  data(PREAMBLE_BYTES);
  while (at < size) {
    const section = byte(HEADERS);
    const length = count(HEADERS);
    if (section === CODE_SECTION) for (let left = count(HEADERS); left > 0; left--) body();
    else data(length);
  }
}

export function splitStreams(wasm: Uint8Array): Uint8Array {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  walk(wasm.length, (stream, at) => {
    streams[stream]!.push(wasm[at]!);
    return wasm[at]!;
  });
  const split = new Uint8Array(INDEX_BYTES + wasm.length);
  const starts = new Uint32Array(split.buffer, 0, STREAMS);
  let start = INDEX_BYTES;
  streams.forEach((stream, index) => {
    starts[index] = start;
    split.set(stream, start);
    start += stream.length;
  });
  return split;
}

/** Undoes `splitStreams`. */
export function joinStreams(buffer: ArrayBuffer): ArrayBuffer {
  const split = new Uint8Array(buffer);
  const places = new Uint32Array(buffer.slice(0, INDEX_BYTES));
  const wasm = new Uint8Array(split.length - INDEX_BYTES);
  walk(wasm.length, (stream, at) => (wasm[at] = split[places[stream]!++]!));
  return wasm.buffer;
}
