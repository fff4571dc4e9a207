import type { RemovalRule } from '../../model/removal-rule.js';
import type { Amount } from './amounts.js';
import type { Obstacle, Pair } from './gauge.js';
import type { Ledger } from './ledger.js';

/** For one pair: its envy (heavy sum less light sum) is above `envy`, and above `excess` even without the best item. */
interface Threshold {
  agent: number;
  other: number;
  envy: Amount;
  excess: Amount;
}

/** Every state at a given position that passes all these thresholds is a dead end. */
export type Lesson = readonly Threshold[];

/** One tried branch of a position: the receiver, and the lesson that killed the state after it. */
export interface Branch {
  receiver: number;
  lesson: Lesson;
}

const KEPT_AT_A_POSITION = 24;

/**
 * Generalises dead ends, for notions that set aside the one largest item. A failure holds with some margin, and so
 * holds for every state within that margin. An obstruction that early choices cannot affect is thus found once,
 * not once for each way of making them. docs/methods.md has the algebra.
 */
export class Lessons {
  private readonly known = new Map<number, Lesson[]>();
  /** A threshold that every state passes, however many items it is carried back through. */
  private readonly always: Amount;

  static applyTo({ notion, eachBatch }: RemovalRule): boolean {
    return notion.against === 'each-agent' && notion.removes === 'largest' && notion.count === 1 && !eachBatch;
  }

  constructor(private readonly ledger: Ledger) {
    const { bound, arithmetic } = ledger.board;
    this.always = arithmetic.zero - bound - bound - bound;
  }

  /** A known lesson that kills the ledger's state, in which the items before `position` are given. */
  recall(position: number): Lesson | undefined {
    const lessons = this.known.get(position);
    if (!lessons) return undefined;
    for (let index = 0; index < lessons.length; index++) {
      const lesson = lessons[index];
      if (!this.holds(lesson)) continue;
      lessons.copyWithin(1, 0, index)[0] = lesson;
      return lesson;
    }
    return undefined;
  }

  private holds(lesson: Lesson): boolean {
    for (const { agent, other, envy, excess } of lesson) {
      const now = this.envy(agent, other);
      if (now <= envy || now - this.best(agent, other) <= excess) return false;
    }
    return true;
  }

  private envy(agent: number, other: number): Amount {
    const { ledger } = this;
    const { goods, headStart, typeOf } = ledger.board;
    const heavy = ledger.worth(agent, goods ? other : agent);
    const light = ledger.worth(agent, goods ? agent : other) + headStart[typeOf[agent]];
    return ledger.window.heavyWeight * heavy - ledger.window.lightWeight * light;
  }

  private best(agent: number, other: number): Amount {
    const { window, cells, board } = this.ledger;
    return window.heavyWeight * cells[window.pile(board.goods ? other : agent, board.typeOf[agent]) + 1];
  }

  fromObstacle(position: number, { pairs, crowded }: Obstacle): Lesson {
    const { credit, types, typeOf, arithmetic } = this.ledger.board;
    return pairs.map(([agent, other]) => ({
      agent,
      other,
      envy: this.always,
      excess: crowded ? arithmetic.zero : this.ledger.window.lightWeight * credit[position * types + typeOf[agent]],
    }));
  }

  /** At the end, with α = 1: these pairs are envious, and that alone rules the allocation out. */
  fromEnvy(pairs: readonly Pair[]): Lesson {
    return pairs.map(([agent, other]) => ({
      agent,
      other,
      envy: this.ledger.board.arithmetic.zero,
      excess: this.always,
    }));
  }

  /** The ledger's state is dead, and so is any in which every pair is at least as envious. */
  fromState(): Lesson {
    const { agents, arithmetic } = this.ledger.board;
    const lesson: Threshold[] = [];
    for (let agent = 0; agent < agents; agent++) {
      for (let other = 0; other < agents; other++) {
        if (other === agent) continue;
        const envy = this.envy(agent, other) - arithmetic.one;
        lesson.push({ agent, other, envy, excess: envy - this.best(agent, other) });
      }
    }
    return lesson;
  }

  /** Joins the lessons of all branches of `position`, each carried back through its gift, and keeps the result. */
  learn(position: number, branches: readonly Branch[]): Lesson {
    const { agents, goods, value, types, typeOf } = this.ledger.board;
    const { heavyWeight, lightWeight } = this.ledger.window;
    const joined: (Threshold | undefined)[] = new Array(agents * agents);
    const lesson: Threshold[] = [];
    for (let receiver = 0; receiver < agents; receiver++) {
      // A twin's branch was not tried: it is the tried one with the two agents swapped.
      const twin = this.ledger.firstTwin(receiver);
      const swap = (agent: number): number => (agent === twin ? receiver : agent === receiver ? twin : agent);
      const branch = branches.find((tried) => tried.receiver === twin) as Branch;
      for (const threshold of branch.lesson) {
        const agent = swap(threshold.agent);
        const other = swap(threshold.other);
        const amount = value[position * types + typeOf[agent]];
        let { envy, excess } = threshold;
        if (receiver === (goods ? other : agent)) {
          envy -= heavyWeight * amount;
          if (excess > envy) envy = excess;
          excess -= heavyWeight * amount;
        } else if (receiver === (goods ? agent : other)) {
          envy += lightWeight * amount;
          excess += lightWeight * amount;
        }
        const earlier = joined[agent * agents + other];
        if (earlier) {
          if (envy > earlier.envy) earlier.envy = envy;
          if (excess > earlier.excess) earlier.excess = excess;
        } else {
          const fresh = { agent, other, envy, excess };
          joined[agent * agents + other] = fresh;
          lesson.push(fresh);
        }
      }
    }
    const lessons = this.known.get(position) ?? [];
    if (lessons.unshift(lesson) > KEPT_AT_A_POSITION) lessons.pop();
    this.known.set(position, lessons);
    return lesson;
  }
}
