// Stands in for iconv-lite, whose tables a browser has already.

function encodingExists(encoding: string): boolean {
  try {
    return Boolean(new TextDecoder(encoding));
  } catch {
    return false;
  }
}

export default {
  encodingExists,
  decode: (bytes: Uint8Array, encoding: string): string => new TextDecoder(encoding).decode(bytes),
};
