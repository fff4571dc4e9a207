/** In double quotes, PowerShell would act on these, and the last would end them. */
const ACTIVE_IN_POWERSHELL = /[$`"“”„]/;

/** Double quotes are read by cmd.exe and by PowerShell. Where no quotes suit both, they are PowerShell's, which run nothing. */
export function quotedForWindows(word: string): string {
  // PowerShell would make a list of a word with commas.
  if (/^[\w./\\:+-]+$/.test(word)) return word;
  if (ACTIVE_IN_POWERSHELL.test(word)) return `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`;
  return `"${word.replace(/\\+$/, '$&$&')}"`;
}

/** One word of a command that is printed to be pasted. A browser has no `process`. */
export function quotedForShell(word: string): string {
  if ((globalThis as { process?: { platform?: string } }).process?.platform === 'win32') return quotedForWindows(word);
  return /^[\w,./:=+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The words of a command line, without their quotes and backslashes. */
export function shellWords(line: string): string[] {
  const words = line.match(/(?:\\.|"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\(.)|"([^"]*)"|'([^']*)'/g, '$1$2$3'));
}
