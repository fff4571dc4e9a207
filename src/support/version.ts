import { readFileSync } from 'node:fs';
import { packageFile } from './paths.js';

function manifest(): { version: string; engines: { node: string } } {
  return JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
}

export function packageVersion(): string {
  return manifest().version;
}

/** The oldest Node that we support, if the one that is running is older still. */
export function neededNode(running: string = process.versions.node): string | undefined {
  const oldest = manifest().engines.node.replace('>=', '');
  const rank = (version: string): number => version.split('.', 2).reduce((sum, part) => 1000 * sum + Number(part), 0);
  return rank(running) < rank(oldest) ? oldest : undefined;
}
