import { anyEntryInstance, type Listing, listings } from '../../catalogue/entries.js';
import { Definitions } from '../../language/definitions.js';
import type { Source } from '../../language/source.js';
import { CLAIM_NAMES } from '../../question/claims/table.js';
import { InputError } from '../../support/errors.js';
import { packageVersion } from '../../support/version.js';
import type { CatalogueChoice, Choices, Concept, Parsed } from '../messages.js';

function conceptsOf(definitions: Definitions): Concept[] {
  return definitions.all().map(({ role, name, title, inLibrary }) => {
    const source = definitions.sourcesOf(name)[0].text;
    return { role, name, title, inLibrary, source };
  });
}

async function catalogueChoice({ name, command }: Listing): Promise<CatalogueChoice> {
  const instance = await anyEntryInstance(name);
  return {
    name,
    statement: instance.note ?? '',
    origin: instance.source ?? '',
    command,
    requirements: command.match(/(?<=--require )\S+/g) ?? ['ef1'],
  };
}

export async function choices(): Promise<Choices> {
  return {
    version: packageVersion(),
    concepts: conceptsOf(Definitions.of()),
    catalogue: await Promise.all((await listings()).map(catalogueChoice)),
    claims: CLAIM_NAMES,
  };
}

export function parse({ name, text }: Source): Parsed {
  if (text.trim() === '') return { concepts: [] };
  try {
    return { concepts: conceptsOf(Definitions.of({ define: { name, text } })).filter(({ inLibrary }) => !inLibrary) };
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
}
