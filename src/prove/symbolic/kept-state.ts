import { createRequire } from 'node:module';
import { inspect } from 'node:util';

export interface Variable {
  name: string;
  /** Printed to some depth. */
  content: string;
}

type Scope = Record<string, unknown>;

const MOST_FUNCTIONS = 50;
const HANDOVER = 'envyproof: scopes';

/** The variables that a function closes over, which only Node's debugger can see. The global ones are left out. */
function scopeReader(): { scopesOf(closure: unknown): Scope[]; close(): void } {
  const { Session } = createRequire(import.meta.url)('node:inspector') as typeof import('node:inspector');
  const session = new Session();
  session.connect();
  const shared: { closure?: unknown; scopes: Scope[] } = { scopes: [] };
  Reflect.set(globalThis, HANDOVER, shared);
  const handover = `globalThis[${JSON.stringify(HANDOVER)}]`;
  // In its own thread, the debugger answers before `post` returns.
  const scopesOf = (closure: unknown): Scope[] => {
    [shared.closure, shared.scopes] = [closure, []];
    session.post('Runtime.evaluate', { expression: `${handover}.closure`, objectGroup: HANDOVER }, (_, found) =>
      session.post(
        'Runtime.getProperties',
        { objectId: found.result.objectId ?? '', ownProperties: true },
        (_, own) => {
          const objectId = own?.internalProperties?.find(({ name }) => name === '[[Scopes]]')?.value?.objectId;
          const functionDeclaration = `function () { ${handover}.scopes = Array.from(this, (scope) => scope.object); }`;
          if (objectId) session.post('Runtime.callFunctionOn', { objectId, functionDeclaration });
        },
      ),
    );
    return shared.scopes.filter((scope) => scope !== globalThis);
  };
  const close = (): void => {
    session.disconnect();
    Reflect.deleteProperty(globalThis, HANDOVER);
  };
  return { scopesOf, close };
}

const printed = (value: unknown): string =>
  inspect(value, { depth: 4, maxArrayLength: 1000, customInspect: false, breakLength: Number.POSITIVE_INFINITY });

/** What the function, and the functions that it can name, could remember from one call to the next. */
export function variablesInReach(start: object): Variable[] {
  const variables = Object.entries(Object.getOwnPropertyDescriptors(globalThis)).flatMap(
    ([name, { value, enumerable }]) =>
      enumerable && value !== undefined && value !== globalThis ? [{ name, content: printed(value) }] : [],
  );
  variables.push({ name: 'a property of the function', content: printed(start) });
  if (!process.features.inspector) return variables;
  const reader = scopeReader();
  try {
    const functions = new Set<unknown>([start]);
    for (const closure of functions) {
      for (const [name, value] of reader.scopesOf(closure).flatMap((scope) => Object.entries(scope))) {
        variables.push({ name, content: printed(value) });
        if (typeof value === 'function' && functions.size < MOST_FUNCTIONS) functions.add(value);
      }
    }
    return variables;
  } finally {
    reader.close();
  }
}
