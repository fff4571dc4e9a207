// The page's files: how they are chosen, dropped, told apart, sent to a worker and saved.

import { button, html } from '../../report/html/browser/dom.js';
import { CERTIFICATE_FILE, FOUND_FILE, REPORT_FILE, RESULT_FILE, type SentFile } from '../messages.js';

export interface PageFile {
  name: string;
  /** A string is text that the user has typed. */
  content: Blob | string;
}

const CHUNK_BYTES = 2 ** 22;
const SNIFFED_BYTES = 2 ** 20;
const KEEP_DOWNLOAD_MS = 60_000;
const KINDS = new Map([
  [CERTIFICATE_FILE, 'the certificate'],
  [FOUND_FILE, 'the counterexample'],
  [REPORT_FILE, 'the report'],
  [RESULT_FILE, 'the result as JSON'],
]);

export const blobOf = ({ content }: PageFile): Blob => new Blob([content]);
export const receivedFile = ({ name, chunks }: SentFile): PageFile => ({ name, content: new Blob(chunks) });

export async function sentFile({ name, content }: PageFile): Promise<SentFile> {
  if (typeof content === 'string') return { name, chunks: [new TextEncoder().encode(content)] };
  const chunks: SentFile['chunks'] = [];
  try {
    for (let start = 0; start < content.size; start += CHUNK_BYTES) {
      chunks.push(new Uint8Array(await content.slice(start, start + CHUNK_BYTES).arrayBuffer()));
    }
  } catch {
    throw new Error(`${name}: the browser cannot read it. If it has changed or moved, choose it again.`);
  }
  return { name, chunks };
}

const numbers = new WeakMap<Blob, number>();
let blobs = 0;

/** Equal for two files only if their content is. */
export function identityOf({ content }: PageFile): string | number {
  if (typeof content === 'string') return content;
  const number = numbers.get(content) ?? ++blobs;
  numbers.set(content, number);
  return number;
}

export const holdsDefinitions = ({ name }: PageFile): boolean => /\.fair$/i.test(name);

/** A damaged certificate is known by its name, and a renamed one by its content, in any encoding. */
export async function isCertificate(file: PageFile): Promise<boolean> {
  if (/\.cert\b|\.gz$/i.test(file.name)) return true;
  const reading = blobOf(file).slice(0, SNIFFED_BYTES).arrayBuffer();
  const start = new Uint8Array(await reading.catch(() => new ArrayBuffer(0)));
  const text = new TextDecoder().decode(start).replaceAll('\0', '');
  return (start[0] === 0x1f && start[1] === 0x8b) || /"format"\s*:\s*"envyproof-certificate"/.test(text);
}

/** A name that starts with a hyphen would be taken for a flag. */
const pageFileOf = (file: File): PageFile => ({ name: file.name.replace(/^-/, './-'), content: file });

export function fileButton(label: string, take: (files: PageFile[]) => void, multiple = false): HTMLButtonElement {
  const input = html('input', { type: 'file', multiple: multiple && '' });
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])].map(pageFileOf);
    // The same file may be chosen again after it has been edited.
    input.value = '';
    if (files.length > 0) take(files);
  });
  return button(label, () => input.click());
}

export function acceptDrops(take: (files: PageFile[]) => void): void {
  const cover = html('div', { class: 'cover', hidden: '' }, 'Drop the files here');
  document.body.append(cover);
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;
  document.addEventListener('dragenter', (event) => {
    cover.hidden = !hasFiles(event);
  });
  cover.addEventListener('dragleave', () => {
    cover.hidden = true;
  });
  document.addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
  document.addEventListener('drop', (event) => {
    cover.hidden = true;
    const files = [...(event.dataTransfer?.files ?? [])].map(pageFileOf);
    if (files.length === 0) return;
    event.preventDefault();
    take(files);
  });
}

export function download({ name, content }: PageFile): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
}

export function saveButton(file: PageFile): HTMLElement {
  return button(`Save ${KINDS.get(file.name) ?? file.name}`, () => download(file));
}
