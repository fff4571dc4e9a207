import { CERTIFICATE_FILE } from '../messages.js';
import type { FollowUps } from './answer.js';
import { checkField, linesField, textField } from './fields.js';
import type { OwnDefinitions } from './own-definitions.js';
import { folded, type Group, type Part, row, stack, step } from './parts.js';
import { QuestionTab } from './question-tab.js';
import { RequirementList } from './requirements.js';

/** What the tabs that ask about fairness have in common. */
export interface Shared {
  definitions: OwnDefinitions;
  followUps: FollowUps;
}

interface FairnessQuestion {
  name: string;
  about: string;
  heading: string;
  lead: string;
  /** The steps ahead of what fair means, and the options after it. */
  steps: Part[];
  options: Part;
  /** The flags that name files which are always wanted. */
  outputs: string[];
  /** The command, where it is not the tab's name. */
  command?(): string;
}

export function certificateField(): Part {
  const field = checkField(['--certificate', CERTIFICATE_FILE], 'Make a certificate, which anyone can verify', true);
  // It is no part of the question.
  return { ...field, says: undefined };
}

function outcomeFields(): Group {
  const feasibleHelp = 'Only allocations that meet these notions count, such as agent-capacities. One name a line.';
  const dataHelp = 'What the notions read, such as {"agent_capacities": {"agents": [2, 1]}}.';
  return stack(
    checkField(['--partial'], 'Items may stay unallocated'),
    folded(
      'Add constraints and data',
      row(linesField('--feasible', 'Feasible means', feasibleHelp), textField('--data', 'Data', { help: dataHelp })),
    ),
  );
}

/** A tab with requirements of its own. */
export class FairnessTab extends QuestionTab {
  readonly required: RequirementList;
  private readonly outcome: Group;

  constructor({ definitions, followUps }: Shared, question: FairnessQuestion) {
    const { steps, options, outputs, command = () => question.name.toLowerCase() } = question;
    const required = new RequirementList('--require', definitions, 'ef1');
    const [outcome, editor] = [outcomeFields(), definitions.place()];
    super({
      ...question,
      parts: [...steps, step('What fair means', required, outcome, editor), options],
      commands: (form) => [{ argv: [command(), ...form.words(), ...outputs], inputs: form.inputs() }],
      followUps,
      ready: () => definitions.parsed,
      update: editor.update,
    });
    [this.required, this.outcome] = [required, outcome];
  }

  /** Lets the same allocations count as this command did. Its data is in the counterexample. */
  allowOutcomesOf(argv: readonly string[]): void {
    const feasible = argv.flatMap((word, place) =>
      argv[place - 1] === '--feasible' ? word : (/^--feasible=(.*)/.exec(word)?.[1] ?? []),
    );
    this.outcome.restore({ '--partial': argv.includes('--partial'), '--feasible': feasible.join('\n') });
  }
}
