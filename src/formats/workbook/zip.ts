import { unzipSync } from 'fflate';
import { InputError, messageOf } from '../../support/errors.js';
import { LIMITS, refuseLongerThan } from '../../support/limits.js';

const DIRECTORY_ENTRY = 0x02014b50;
/** The places of the checksum, the name's length and the name in an entry of the zip's directory. */
const [CHECKSUM_AT, NAME_LENGTH_AT, NAME_AT] = [16, 28, 46];

/** The files of a zip, each inflated and checked when it is asked for. */
export class Zip {
  private unzipped = 0;

  constructor(private readonly bytes: Buffer) {}

  /** Names are matched in any letter case, with either slash, and with or without escaped spaces. */
  read(part: string): Uint8Array | undefined {
    const plain = (name: string): string =>
      name.toLowerCase().replaceAll('\\', '/').replaceAll('%20', ' ').replace(/^\//, '');
    let matches = 0;
    try {
      // No part is inflated past the size that it declares.
      const files = unzipSync(this.bytes, {
        filter: ({ name, size, originalSize }) => {
          if (plain(name) !== plain(part)) return false;
          if (++matches > 1) throw damaged(`it holds ${part} twice`);
          this.unzipped += Math.max(size, originalSize);
          refuseLongerThan(LIMITS.tableBytes, this.unzipped, 'unzipped, the workbook');
          return true;
        },
      });
      const [name, content] = Object.entries(files)[0] ?? [];
      if (content && checksum(content) !== this.declaredChecksum(name))
        throw damaged(`${part} is damaged: it fails its checksum`);
      return content;
    } catch (error) {
      throw error instanceof InputError ? error : damaged(messageOf(error));
    }
  }

  /** fflate neither checks this nor reports it. */
  private declaredChecksum(name: string): number | undefined {
    const { bytes } = this;
    for (let at = bytes.lastIndexOf(name); at >= NAME_AT; at = bytes.lastIndexOf(name, at - 1)) {
      const entry = at - NAME_AT;
      if (
        bytes.readUInt32LE(entry) === DIRECTORY_ENTRY &&
        bytes.readUInt16LE(entry + NAME_LENGTH_AT) === Buffer.byteLength(name)
      ) {
        return bytes.readUInt32LE(entry + CHECKSUM_AT);
      }
    }
    return undefined;
  }
}

const REMAINDERS = Uint32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

/** CRC-32, which Node itself has only from 20.15 on. */
function checksum(content: Uint8Array): number {
  let state = -1;
  for (let at = 0; at < content.length; at++) state = (state >>> 8) ^ REMAINDERS[(state ^ content[at]) & 255];
  return ~state >>> 0;
}

export function damaged(cause: string): InputError {
  return new InputError(`this is not a readable .xlsx workbook (${cause})`);
}
