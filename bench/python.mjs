// Many small calls from Python, against what a script would do without the package: one command for each.
import { fileURLToPath } from 'node:url';
import { duration, envyproof, figure, file, median, repeat, run, table } from './measure.mjs';

const CALLS = 1000;
const SCRIPT = `
import sys
sys.path.insert(0, sys.argv[1])
import envyproof
for k in range(${CALLS}):
    assert envyproof.solve([[2, 1, k], [2, 1, 1]], require="efx", static=True).verdict == "yes"
`;

export default function python() {
  const row = table('From Python', 'calls of `solve`', 'the package, in all', 'one command each', 'ratio');
  const source = fileURLToPath(new URL('../python', import.meta.url));
  const times = repeat(3, () => {
    const { status, stderr, seconds } = run('python3', ['-c', SCRIPT, source]);
    if (status !== 0) throw new Error(stderr);
    return seconds;
  });
  const command = (k) => {
    const instance = file('small.json', `{"values": [[2, 1, ${k}], [2, 1, 1]]}`);
    return envyproof(['solve', instance, '--require', 'efx', '--static', '--json']).seconds;
  };
  const [served, apart] = [median(times), CALLS * median(repeat(21, command))];
  row(figure(CALLS), duration(served), duration(apart), `${figure(apart / served)}×`);
}
