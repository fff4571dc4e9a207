import { readdirSync, readFileSync } from 'node:fs';

/** The license of a package that a bundle holds, as a comment. */
export function licenseComment(name) {
  const folder = new URL(`../node_modules/${name}/`, import.meta.url);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const read = (path) => readFileSync(new URL(path, folder), 'utf8');
  const { license, author } = JSON.parse(read('package.json'));
  return `/* ${name}\n${file ? read(file) : `${license} license, by ${author}\n`}*/`;
}
