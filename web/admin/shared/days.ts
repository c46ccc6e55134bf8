/** The moment at which a day (`2030-01-31`), or one that many days later, begins in a time zone. */
export function startOfDay(day: string, timeZone: string | undefined, daysLater = 0): string {
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  const date = new Date(Date.parse(day) + daysLater * 86_400_000);
  const withOffsetAt = (moment: Date) => {
    const offset = /[+-]\d\d:\d\d/.exec(format.format(moment))?.[0] ?? 'Z';
    return new Date(date.toISOString().replace('Z', offset));
  };
  // Twice, because the clocks may change between midnight there and midnight in UTC.
  return withOffsetAt(withOffsetAt(date)).toISOString();
}

/** Bounds for a date field, which would otherwise take years of six digits. */
export const DAY_FIELD = { type: 'date', min: '2000-01-01', max: '9998-12-31' };
