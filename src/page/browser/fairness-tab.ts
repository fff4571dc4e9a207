import { CERTIFICATE_FILE } from '../messages.js';
import type { FollowUps } from './answer.js';
import { checkField } from './fields.js';
import type { OwnDefinitions } from './own-definitions.js';
import { type Part, step } from './parts.js';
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

/** A tab with requirements of its own. */
export class FairnessTab extends QuestionTab {
  readonly required: RequirementList;

  constructor({ definitions, followUps }: Shared, question: FairnessQuestion) {
    const { steps, options, outputs, command = () => question.name.toLowerCase() } = question;
    const required = new RequirementList('--require', definitions, 'ef1');
    const editor = definitions.place();
    super({
      ...question,
      parts: [
        ...steps,
        step('What fair means', required, checkField(['--partial'], 'Items may stay unallocated'), editor),
        options,
      ],
      commands: (form) => [{ argv: [command(), ...form.words(), ...outputs], inputs: form.inputs() }],
      followUps,
      ready: () => definitions.parsed,
      update: editor.update,
    });
    this.required = required;
  }
}
