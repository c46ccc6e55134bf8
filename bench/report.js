const format = (value, unit) =>
  `${value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 2 : value < 100 ? 1 : 0 })}${unit}`;

export const figure = (work, value, unit) => ({ work, result: format(value, unit) });

export const atLeast = (target, work, value, unit) => ({
  ...figure(work, value, unit),
  target: `${format(target, unit)} or more`,
  isMet: value >= target,
});

export const under = (target, work, value, unit) => ({
  ...figure(work, value, unit),
  target: `under ${format(target, unit)}`,
  isMet: value < target,
});

const printLine = (work, result, target, verdict) =>
  console.log(`${work.padEnd(62)}${result.padStart(12)}  ${target.padEnd(16)}${verdict}`.trimEnd());

export const printHeading = (part) =>
  printLine(`\n${part}`.padEnd(63), 'Result', 'Target', 'Verdict');

export const printRow = ({ work, result, target = '', isMet }) =>
  printLine(`  ${work}`, result, target, target && (isMet ? 'met' : 'MISSED'));
