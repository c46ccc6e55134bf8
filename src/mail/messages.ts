interface Expiring {
  /** How long the code or link lasts, in the reader's language: `5 minutes`. */
  validFor: string;
  link: string;
}

/** Every mail that Monban sends, and the values that its templates may use besides `brand`. */
export interface MailValues {
  login: Expiring & { code: string };
  verification: Expiring & { code: string };
  password_reset: Expiring & { code: string };
  email_change: Expiring & { code: string };
  account_setup: Expiring;
  invitation: Expiring & { tenantName: string; inviterName: string };
  email_changed: { newEmail: string };
  already_registered: { link: string };
  factor_added: { isPasskey: boolean };
  factor_removed: { isPasskey: boolean };
  factors_reset: object;
  recovery_codes_replaced: object;
}

export type MailKind = keyof MailValues;

/** The words of one mail in one language. They are Mustache templates. */
export interface Wording {
  subject: string;
  intro: string;
  /** The label of the link. */
  action?: string;
  outro: string;
}

export type Wordings = Record<MailKind, Wording>;
