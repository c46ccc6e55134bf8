/** After the limit has been lowered, the seats that remain go to whoever accepts first. */
export const seatsAgainst = (members: number, invited: number, holdsSeat: boolean): number =>
  holdsSeat ? members : members + invited;

/** A user takes over the seat held for their address only if it is verified: anyone may have registered it. */
export const seatHolderOf = (user: { email?: string | null; emailVerified?: boolean }) =>
  (user.emailVerified && user.email) || undefined;

/** A tenant's seats, for working out who of many would fit. */
export class Vacancies {
  constructor(
    readonly maxUsers: number,
    private members = 0,
    private readonly invited = new Set<string>(),
  ) {}

  hasRoomFor(holder = ''): boolean {
    return seatsAgainst(this.members, this.invited.size, this.invited.has(holder)) < this.maxUsers;
  }

  take(holder = ''): void {
    this.invited.delete(holder);
    this.members++;
  }
}
