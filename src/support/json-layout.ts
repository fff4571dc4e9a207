/** JSON for people: whatever is flat or short stays on one line, so a table of values reads as a table. */
export function formatJson(data: unknown): string {
  return `${layOut(data, '')}\n`;
}

function layOut(data: unknown, indent: string): string {
  if (typeof data !== 'object' || data === null) return JSON.stringify(data) ?? 'null';
  const inner = `${indent}  `;
  if (Array.isArray(data)) {
    if (data.every((entry) => typeof entry !== 'object'))
      return `[${data.map((entry) => layOut(entry, '')).join(', ')}]`;
    // Deep structures are proofs, which programs read.
    const line = (entry: unknown): string => (indent.length >= 4 ? JSON.stringify(entry) : layOut(entry, inner));
    return `[\n${data.map((entry) => inner + line(entry)).join(',\n')}\n${indent}]`;
  }
  const entries = Object.entries(data).filter(([, value]) => value !== undefined);
  if (entries.length === 0) return '{}';
  return `{\n${entries.map(([key, value]) => `${inner}${JSON.stringify(key)}: ${layOut(value, inner)}`).join(',\n')}\n${indent}}`;
}
