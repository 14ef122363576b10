/** A value as the cache holds it. */
export interface Entry {
  /** JSON. It and the numbers are read together with those of the other entries. */
  head: string;
  numbers: Int32Array;
  /** Read only when asked for. */
  body(): Uint8Array;
}

export const NO_NUMBERS = new Int32Array();
export const NO_BYTES = new Uint8Array();

export const bytesOf = (numbers: Int32Array | Uint32Array | Float64Array): Uint8Array =>
  new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);

export function intsOf(bytes: Uint8Array): Int32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const jsonOf = <T>(bytes: Uint8Array): T => JSON.parse(bufferOf(bytes).toString()) as T;

export const headOf = <T>({ head }: Entry): T => JSON.parse(head) as T;

export function entryOf(head: unknown, body: Uint8Array = NO_BYTES, numbers: Int32Array = NO_NUMBERS): Entry {
  return { head: JSON.stringify(head ?? null), numbers, body: () => body };
}
