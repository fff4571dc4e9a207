export function quotedForShell(word: string): string {
  return /^[\w,./:=+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The words of a command line, without their quotes and backslashes. */
export function shellWords(line: string): string[] {
  const words = line.match(/(?:\\.|"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\(.)|"([^"]*)"|'([^']*)'/g, '$1$2$3'));
}
