const cleanUps: (() => Promise<void>)[] = [];

/** Registers something to end in order before the program does. */
export function onCleanUp(cleanUp: () => Promise<void>): void {
  cleanUps.push(cleanUp);
}

export async function runCleanUps(): Promise<void> {
  await Promise.all(cleanUps.map((cleanUp) => cleanUp()));
}
