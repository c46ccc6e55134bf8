import { useMemo } from 'react';
import { useAuth } from '../lib/auth';
import { useLocale } from './language';

type Moment = string | number | Date;

const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

/** The server may know a zone that this browser does not. */
function knownZone(timeZone?: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

function formats(locale: string, timeZone?: string) {
  const custom = (options: Intl.DateTimeFormatOptions) => {
    const format = new Intl.DateTimeFormat(locale, { timeZone, ...options });
    return (moment: Moment) => format.format(new Date(moment));
  };
  const relative = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' });
  return {
    locale,
    timeZone,
    custom,
    date: custom({ dateStyle: 'medium' }),
    time: custom({ timeStyle: 'short' }),
    dateTime: custom({ dateStyle: 'medium', timeStyle: 'short' }),
    number: (value: number) => value.toLocaleString(locale),
    /** "5 minutes ago", "in 3 days". */
    relative: (moment: Moment) => {
      const seconds = (new Date(moment).getTime() - Date.now()) / 1000;
      const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= size) ?? [];
      return unit
        ? relative.format(Math.round(seconds / size), unit)
        : relative.format(0, 'second');
    },
  };
}

/** Dates and numbers in the user's locale and time zone. */
export function useFormat() {
  const locale = useLocale();
  const zone = useAuth().user?.timezone;
  return useMemo(() => formats(locale, knownZone(zone)), [locale, zone]);
}
