import { unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { InputError, messageOf } from '../../support/errors.js';
import { refuseLongerThan } from '../../support/files/bytes.js';
import { LIMITS } from '../../support/limits.js';

export type Attributes = Record<string, string | undefined>;

/** Tags and attributes come without their namespace prefixes. `parent` is the enclosing tag. */
export interface Visitor {
  open?(tag: string, attributes: Attributes, parent: string | undefined): void;
  /** `text` is what stood directly before the closing tag. */
  close?(tag: string, text: string, parent: string | undefined): void;
}

/** The XML parts of an .xlsx file, each unzipped when it is visited. */
export class Workbook {
  private unzipped = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Walks a part, and says whether the workbook has it. */
  visit(part: string, visitor: Visitor): boolean {
    const content = this.unzip(part);
    if (!content) return false;
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    const parser = new SaxesParser();
    const path: string[] = [];
    let text = '';
    const gather = (more: string): void => {
      text += more;
    };
    parser.on('error', (error) => {
      throw damaged(`${part}: ${error.message}`);
    });
    parser.on('text', gather);
    parser.on('cdata', gather);
    parser.on('opentag', ({ name, attributes }) => {
      if (path.length >= LIMITS.nesting) throw damaged(`nesting goes past the limit of ${LIMITS.nesting} levels`);
      const plain = Object.fromEntries(Object.entries(attributes).map(([key, value]) => [local(key), value]));
      visitor.open?.(local(name), plain, path.at(-1));
      path.push(local(name));
      text = '';
    });
    parser.on('closetag', () => {
      const tag = path.pop() ?? '';
      visitor.close?.(tag, text, path.at(-1));
    });
    parser.write(new TextDecoder().decode(content)).close();
    return true;
  }

  private unzip(part: string): Uint8Array | undefined {
    try {
      // No part is inflated past the size that it declares.
      const files = unzipSync(this.bytes, {
        filter: ({ name, size, originalSize }) => {
          if (name.toLowerCase() !== part.toLowerCase()) return false;
          this.unzipped += Math.max(size, originalSize);
          refuseLongerThan(LIMITS.tableBytes, this.unzipped, 'unzipped, the workbook');
          return true;
        },
      });
      return Object.values(files)[0];
    } catch (error) {
      throw error instanceof InputError ? error : damaged(messageOf(error));
    }
  }
}

export function damaged(cause: string): InputError {
  return new InputError(`this is not a readable .xlsx workbook (${cause})`);
}
