// The Python package's functions, from the commands' declarations. It needs the build. Run as a program, it writes
// python/envyproof/_commands.py, whose functions pass any keyword on, so that it changes only when a command does.
// The wheel's copy spells the keywords out, for `help`, editors and type checkers.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadCommands } from '../dist/src/cli/load-commands.js';
import { isRepeatable } from '../dist/src/options/value-types.js';
import { inKeywords, keywordOf, keywordOptions, operandName, takesList } from '../dist/src/python/keywords.js';

const HEADER = `"""One function for each command. \`npm run schemas\` writes this file."""

from __future__ import annotations

from typing import Any

from ._call import call, each_of
from ._results import Result
`;

const TYPES = `from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Literal

from ._results import Record

Number = int | float | Fraction | Decimal | str
Algorithm = Callable[[Record], Any]
`;

function typeOf(option) {
  if (option.value === undefined) return 'bool';
  if (option.reads) return 'Any';
  if (option.writes) return `str | PathLike[str]${Array.isArray(option.writes) ? ' | bool' : ''}`;
  if (option.choices) return `Literal[${option.choices.map((each) => `"${each}"`).join(', ')}]`;
  if (isRepeatable(option.type)) return 'str | Iterable[str]';
  if (takesList(option)) return 'Number | Iterable[Number]';
  return option.type === 'text' ? 'str | PathLike[str]' : 'Number';
}

function keywordsOf(declaration) {
  const keywords = new Map(
    keywordOptions(declaration)
      .filter(([, option]) => option.flag !== 'operand')
      .map(([key, option]) => {
        const help = `${option.default === true ? 'if False, ' : ''}${inKeywords(option.help, declaration)}`;
        return [keywordOf(key), { type: typeOf(option), help }];
      }),
  );
  if (declaration.options.module) {
    const { type, help } = keywords.get('algorithm') ?? {};
    keywords.set('algorithm', {
      type: type ? `${type} | Algorithm` : 'Algorithm',
      help: `${help ? `${help}; or ` : ''}your own function, from an instance to an allocation`,
    });
  }
  return [...keywords];
}

function functionFor([name, { summary, declaration, files = {} }], spelt) {
  const operands = Object.keys(files).map((operand) => ({ name: operandName(operand), many: operand.includes('...') }));
  const optional = Object.keys(declaration.options).filter((key) => declaration.options[key].flag === 'operand');
  const keywords = spelt ? keywordsOf(declaration) : [];
  const parameters = [
    ...operands.map((each) => (each.many ? `*${each.name}s: Any` : `${each.name}: Any`)),
    ...optional.map((key) => `${key}: str | None = None`),
    ...(spelt && !operands.some(({ many }) => many) ? ['*'] : []),
    ...keywords.map(([keyword, { type }]) => `${keyword}: ${type} | None = None`),
    // Node's refusal of another keyword says what to do.
    spelt ? '**others: Any' : '**keywords: Any',
  ];
  const passed = [...optional, ...keywords.map(([keyword]) => keyword)].map((key) => `"${key}": ${key}`);
  const entries = spelt ? [...passed, '**others'].join(',\n        ') : [...passed, '**keywords'].join(', ');
  const given = operands.map((each) =>
    each.many ? `*each_of("${each.name}", ${each.name}s)` : `("${each.name}", ${each.name})`,
  );
  const help = keywords.map(([keyword, each]) => `    ${keyword}: ${each.help}\n`).join('');
  const dict = passed.length > 0 || spelt ? `{${entries}}` : 'keywords';
  return `def ${name}(${parameters.join(', ')}) -> Result:
    """${summary}${help && `\n\n${help.replaceAll('\\', '\\\\')}    `}"""
${spelt ? `    keywords = ${dict}\n` : ''}    return call("${name}", [${given.join(', ')}], ${spelt ? 'keywords' : dict})
`;
}

export async function pythonCommands({ spelt = false } = {}) {
  const commands = (await loadCommands()).filter(([name]) => name !== 'worker');
  const functions = commands
    .sort(([left], [right]) => left.localeCompare(right))
    .map((each) => functionFor(each, spelt));
  return [HEADER + (spelt ? TYPES : ''), ...functions].join('\n\n');
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('../python/envyproof/_commands.py', import.meta.url), await pythonCommands());
