/** One user, or one membership of theirs, as a file has it. */
export type SourceRow = { line: number; /** Where a line holds several. */ item?: number } & (
  { values: Record<string, unknown> } | { problem: string }
);

/** A fault that leaves the rest of the file in doubt, so that nothing is imported. */
export class UnreadableFileError extends Error {}
