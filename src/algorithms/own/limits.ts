/** For a user's program or module. */
export const LIMITS = {
  /** For one instance, unless `--answer-timeout` is given. */
  answerSeconds: 30,
  /** One line of a program's output. */
  answerCharacters: 200_000_000,
  /** Far more than are ever asked for at once. */
  unreadLines: 200_000,
  /** Of an instance, or of a program's standard error, in a message. */
  shownCharacters: 2_000,
  /** Of a proof, to be followed again at its end. */
  reviewedPaths: 20_000,
} as const;
