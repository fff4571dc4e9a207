import { type Command, Option } from 'commander';

export function jobsFlag(): Option {
  return new Option('--jobs <n>', 'how many threads work at once; one for each core by default');
}

export function addJobFlags(program: Command): void {
  const options = [
    jobsFlag(),
    new Option('--checkpoint <file>', 'keep the results so far here; the same command resumes them'),
    new Option('--shard <i/n>', 'do shard i of n, and keep its results in --checkpoint for merge'),
    new Option('--queue <redis://…>', 'leave the work to the workers on this queue'),
  ];
  for (const option of options) program.addOption(option.helpGroup('Long runs:'));
}
