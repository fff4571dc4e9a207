// Solves one integer program with HiGHS, and prints its status and the solver's time.
import { readFileSync } from 'node:fs';
import loadHighs from 'highs';

const highs = await loadHighs();
const text = readFileSync(process.argv[2], 'utf8');
const start = performance.now();
const { Status } = highs.solve(text, { output_flag: false });
console.log(Status, (performance.now() - start) / 1000);
