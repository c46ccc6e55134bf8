import { isDeepStrictEqual } from 'node:util';
import type { Person, UserRow, WantedMembership } from './user-row.js';

export interface Remark {
  place: string;
  isRefusal: boolean;
  text: string;
}

/** All that the files say of one user, who is imported with every membership or not at all. */
export interface Entry {
  place: string;
  /** Left out if the rows cannot be imported. */
  person?: Person;
  memberships: (WantedMembership & { place: string })[];
  /** The rows that it is made of. */
  places: string[];
  /** For a user who is created. */
  notes: string[];
  /** Told whatever becomes of the user. */
  remarks: Remark[];
}

/** Refuses every row of the entry: some for their own reasons, and the others along with them. */
export function refusalsOf(places: string[], reasons: Map<string, string>): Remark[] {
  const [culprit] = reasons.keys();
  return places.map((place) => {
    const text = reasons.get(place) ?? `is about the same user as ${culprit}, which is refused`;
    return { place, isRefusal: true, text };
  });
}

function contradiction(entry: Entry, { person, membership }: UserRow): string | undefined {
  const field = (Object.keys(person) as (keyof Person)[]).find((name) => {
    const [ours, theirs] = [entry.person?.[name], person[name]];
    return ours !== undefined && theirs !== undefined && ours !== theirs;
  });
  const same = entry.memberships.find(({ tenant }) => tenant === membership?.tenant);
  return field ?? (same && same.role !== membership?.role ? 'role' : undefined);
}

function add(entry: Entry, row: UserRow): void {
  const { place, membership } = row;
  const given = Object.entries(row.person).filter(([, value]) => value !== undefined);
  const person = { ...Object.fromEntries(given), ...entry.person };
  const isNewTenant = !entry.memberships.some(({ tenant }) => tenant === membership?.tenant);
  if (membership && isNewTenant) entry.memberships.push({ ...membership, place });
  else if (isDeepStrictEqual(person, entry.person)) {
    entry.remarks.push({ place, isRefusal: false, text: `is a duplicate of ${entry.place}` });
  }
  entry.person = person;
  entry.places.push(place);
  entry.notes.push(...row.notes.filter((note) => !entry.notes.includes(note)));
}

/** A later row may add a membership or fill a blank. One that contradicts an earlier is refused. */
export function entryOf(rows: [UserRow, ...UserRow[]]): Entry {
  const entry: Entry = {
    place: rows[0].place,
    memberships: [],
    places: [],
    notes: [],
    remarks: [],
  };
  const bad = rows.filter(({ problems }) => problems.length > 0);
  if (bad.length > 0) {
    const reasons = new Map(bad.map(({ place, problems }) => [place, problems.join('; ')]));
    const places = rows.map(({ place }) => place);
    return { ...entry, remarks: refusalsOf(places, reasons) };
  }

  for (const row of rows) {
    const field = contradiction(entry, row);
    if (!field) add(entry, row);
    else {
      const text = `is a duplicate of ${entry.place} with a different ${field}`;
      entry.remarks.push({ place: row.place, isRefusal: true, text });
    }
  }
  // Not even a refused row's word on this is passed over.
  if (entry.person && rows.some(({ person }) => person.isActive === false)) {
    entry.person.isActive = false;
  }
  return entry;
}
