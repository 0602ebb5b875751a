// What passes between the parts of files/, and from them to core/bridge/files_sources.go.

/** A source as it travels to the worker. */
export type SourceMessage = { name: string } & (
  | { kind: "blob"; blob: Blob }
  | { kind: "bytes"; data: Uint8Array }
  | { kind: "path"; path: string }
  | { kind: "url"; url: string }
);

export type BlockingRead = (offset: number, length: number) => Uint8Array;

/** A file that is read in slices. */
export interface Bytes {
  name: string;
  size: number;
  /** Returns a promise only if it must wait. Do not change the result. */
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
  /** Gives a read that never returns a promise. Without this, that takes reading the file whole. */
  blocking?(): Promise<BlockingRead>;
  /** It came in an archive, a folder or a workbook. */
  packed?: boolean;
}

/** Keys and values: the files of a Zarr store. */
export interface Store {
  name: string;
  /** Every key, when they can be listed. */
  keys?: string[];
  /** `partly` says that only slices of the value will be read. */
  get(key: string, partly?: boolean): Promise<Bytes | undefined>;
}

/** A NumPy code such as "f4" or "u1"; "S1" is text, and "" anything else. */
export type TypeCode = string;

export interface Attribute {
  name: string;
  type: TypeCode;
  value: string | Float64Array;
}

export interface Variable {
  /** Names, those of dimensions too, start with their groups: "forecast/tas". */
  name: string;
  dims: string[];
  shape: number[];
  chunks: number[] | null;
  type: TypeCode;
  attributes: Attribute[];
  /** Stored numbers, not yet unpacked, in row-major order. */
  read(start: number[], count: number[]): Promise<Float64Array>;
  texts(): Promise<string[]>;
  /** What `read` has had to make up for chunks that are not there, or "". */
  absent?(): string;
}

/** Named arrays, for Go's CF decoder. */
export interface Dataset {
  variables: Variable[];
  attributes: Attribute[];
  /** Unwritten values hold NetCDF's default fill value. */
  defaultFill: boolean;
}

/** What Go opens: bytes that it parses, or a dataset that a reader has parsed. */
export type GoSource = (Bytes & { format?: string }) | { name: string; format: string; dataset: Dataset };
