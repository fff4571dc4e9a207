// Published results about one instance, as whole processes.
import { againstBareNode, duration, figure, table } from './measure.mjs';

const QUESTIONS = [
  'mms-nine-goods --require mms --best-alpha',
  'pmms-nine-goods --require pmms',
  'efx-po-eight-goods --require efx0 --require po',
  'efx-thirteen-chores --require efx0',
  'repeated-four-days --require ef1@each-batch --require ef@overall --require po@overall',
  'sd-ef1-four-goods --require sd-ef1',
  'temporal-mms --require mms --best-alpha',
  'temporal-mms --require mms --best-alpha --kind chores',
];

export default function published() {
  const row = table('Published results', '`envyproof solve`', 'time', '÷ bare `node`');
  for (const question of QUESTIONS) {
    const { seconds, bare } = againstBareNode(['solve', ...question.split(' ')], 1);
    row(`\`${question}\``, duration(seconds), figure(seconds / bare));
  }
}
