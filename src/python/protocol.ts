// What the Python package and its Node process say to each other, as one line of JSON each.

/**
 * A number is sent as text. Python does not know which options name files, so a list or a dict is sent as the content
 * of one and, if it is flat, also as `entries`. Those of a dict are `named`, and written `name=value`.
 */
export type Argument = string | boolean | (Content & { entries?: string[]; named?: boolean });
export type Content = { json: string } | { base64: string };

export interface Call {
  type: 'call';
  command: string;
  folder: string;
  operands: Argument[];
  keywords: Record<string, Argument>;
  /** The keyword that was given a Python function, and the name of that function. */
  algorithm?: { keyword: string; name: string };
  /** For each argument that has one: a float with so many digits that it is likely to stand for another number. */
  longFloats: Record<string, string>;
}

export type Request =
  | Call
  /** What the function returned for the first of the instances that it was asked about, each as JSON. */
  | { type: 'outputs'; outputs: string[] }
  | { type: 'draw'; drawing: string };

/** JSON in which each part says which Python type it becomes. Exact numbers are a hexadecimal pair. */
export type Tagged =
  | string
  | number
  | boolean
  | null
  | Tagged[]
  | { exact: [string, string] }
  | { record: [string, Tagged][] }
  | { dict: [string, Tagged][] }
  | Content;

export type Reply =
  | { type: 'result'; result: Tagged; text: string; drawing?: string }
  | { type: 'error'; badInput: boolean; message: string }
  | { type: 'allocate'; instances: Tagged[] }
  | { type: 'drawn'; page: string | null };

/** From the thread that runs the commands. With `last`, the process ends after this reply, and says so. */
export type ThreadMessage =
  | { type: 'reply'; reply: Reply; last?: boolean }
  | { type: 'started'; timeout: number }
  | { type: 'notes'; keys: Record<string, unknown> };

export type ThreadRequest = Request | { type: 'stop'; reason: string };
