/** Every field that is read, with its other names. Where a row has several, the first wins. */
const NAMES = {
  email: ['emailAddress', 'mail', 'mailAddress', 'メールアドレス', 'メール'],
  username: ['login', 'ユーザー名'],
  displayName: ['name', 'fullName', '表示名', '氏名', '名前'],
  emailVerified: ['verified', 'isEmailVerified'],
  passwordHash: ['hash', 'encryptedPassword', 'passwordDigest'],
  tenant: ['tenantId', 'tenantSlug', 'テナント'],
  role: ['ロール'],
  tenantName: [],
  isActive: ['active', 'enabled'],
  blocked: ['disabled'],
  firstName: ['givenName'],
  lastName: ['familyName', 'surname'],
  department: [],
  phoneNumber: ['phone'],
  locale: [],
  timezone: [],
  userId: [],
  secondFactor: ['multifactor', 'mfaFactors', 'guardianAuthenticators', 'totp'],
} satisfies Record<string, string[]>;

export type FieldName = keyof typeof NAMES;
export const FIELD_NAMES = Object.keys(NAMES) as FieldName[];

/** A row is told from others by the first of these that it has. */
export const IDENTIFIERS: readonly FieldName[] = ['email', 'username', 'userId'];

/** Case, spaces, punctuation and width make no difference: `E-Mail` is `email`. */
export const spelling = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export const isBlank = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === 'string' && value.trim() === '');

/** Which of a file's columns, or JSON keys, is which field. */
export class Columns {
  /** Names that held a value and mean nothing here. */
  readonly ignored = new Set<string>();
  private readonly bySpelling = new Map<string, { field: FieldName; rank: number }>();
  private readonly spellings = new Map<string, string>();

  /** @param chosen by the operator, which goes before any name that is known. */
  constructor(chosen: ReadonlyMap<string, FieldName> = new Map()) {
    for (const field of FIELD_NAMES) {
      [field, ...NAMES[field]].forEach((name, rank) => {
        this.bySpelling.set(spelling(name), { field, rank });
      });
    }
    for (const [name, field] of chosen) this.bySpelling.set(spelling(name), { field, rank: -1 });
  }

  fieldOf(name: string): FieldName | undefined {
    return this.meaningOf(name)?.field;
  }

  /** The fields that are not blank. */
  pick(values: Record<string, unknown>): Partial<Record<FieldName, unknown>> {
    const fields: Partial<Record<FieldName, unknown>> = {};
    const ranks: Partial<Record<FieldName, number>> = {};
    for (const [name, value] of Object.entries(values)) {
      if (isBlank(value)) continue;
      const meaning = this.meaningOf(name);
      if (!meaning) this.ignored.add(name);
      else if (meaning.rank < (ranks[meaning.field] ?? Infinity)) {
        fields[meaning.field] = value;
        ranks[meaning.field] = meaning.rank;
      }
    }
    return fields;
  }

  private meaningOf(name: string) {
    const spelt = this.spellings.get(name) ?? spelling(name);
    this.spellings.set(name, spelt);
    return this.bySpelling.get(spelt);
  }
}
