/** CRC-32, which Node computes natively. */
export const checksum = (data: Uint8Array | string): number =>
  data.length === 0 ? 0 : process.getBuiltinModule("node:zlib").crc32(data);

/** Tells a long text from the few other versions of it that a cache holds, many times quicker than `hashText`. */
export const stampOf = (text: string): string => `${text.length.toString(36)}.${checksum(text).toString(36)}`;
