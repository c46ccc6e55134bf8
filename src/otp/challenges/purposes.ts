/** What anyone may ask a code for, knowing only an address. */
export const CODE_PURPOSES = ['LOGIN', 'EMAIL_VERIFICATION', 'PASSWORD_RESET'] as const;
export type CodePurpose = (typeof CODE_PURPOSES)[number];

/**
 * What lets its holder choose a password. `RESET_TOKEN` is what a `PASSWORD_RESET` code is traded
 * for. It and `ACCOUNT_SETUP` are purposes of their own so that no stranger's request cancels them.
 */
export const RESET_PURPOSES = ['PASSWORD_RESET', 'RESET_TOKEN', 'ACCOUNT_SETUP'] as const;

export type Purpose = CodePurpose | (typeof RESET_PURPOSES)[number] | 'EMAIL_CHANGE';

/** A slot holds one challenge, so a new one cancels the old. */
export interface Slot {
  purpose: Purpose;
  /** The address for a {@link CodePurpose}, where there may be no account. Otherwise the user's id. */
  holder: string;
}

export const nameOf = ({ purpose, holder }: Slot): string => `${purpose}/${holder}`;
