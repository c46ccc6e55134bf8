const seed = Number(process.env.PROPERTY_SEED ?? 1);
const scale = Number(process.env.PROPERTY_SCALE ?? 1);

export const TIMEOUT = 120_000 * Math.max(1, scale);

/** Parameters for `fc.assert`. Each `name` draws values of its own from the one seed. */
export const runs = (count, name) => ({
  numRuns: Math.ceil(count * scale),
  seed: [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, seed),
  includeErrorInReport: true,
});
