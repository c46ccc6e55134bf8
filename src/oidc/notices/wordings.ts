const en = {
  error: 'This request cannot be completed',
  errorLead:
    'Go back to the app and try again. If it keeps happening, show this to whoever runs the app.',
  logout: (brand: string) => `Sign out of ${brand}?`,
  logoutLead: 'You will need to sign in again the next time an app asks.',
  askedBy: (client: string) => `${client} asks to sign you out.`,
  signOut: 'Sign out',
  stay: 'Stay signed in',
  signedOut: 'You have signed out',
  stillSignedIn: 'You are still signed in',
  mayClose: 'You can close this page.',
  signIn: 'Sign in',
  toAccount: 'Go to your account',
};

const ja: typeof en = {
  error: 'このリクエストは完了できません',
  errorLead:
    'アプリに戻って、もう一度お試しください。解決しない場合は、次の内容をアプリの管理者にお伝えください。',
  logout: (brand) => `${brand} からログアウトしますか？`,
  logoutLead: '次にアプリを使うときは、もう一度ログインが必要です。',
  askedBy: (client) => `${client} がログアウトを求めています。`,
  signOut: 'ログアウト',
  stay: 'ログインしたままにする',
  signedOut: 'ログアウトしました',
  stillSignedIn: 'ログインしたままです',
  mayClose: 'このページは閉じてかまいません。',
  signIn: 'ログイン',
  toAccount: 'アカウントへ移動',
};

export const WORDINGS = { en, ja };
export type Wording = typeof en;
type Language = keyof typeof WORDINGS;

const isKnown = (language: string): language is Language => Object.hasOwn(WORDINGS, language);

/** The best liked of our languages in an `Accept-Language` header (RFC 9110, section 12.5.4). */
export function languageFor(acceptLanguage = ''): Language {
  const liked = acceptLanguage
    .toLowerCase()
    .split(',')
    .map((range) => ({
      language: /[a-z]+/.exec(range)?.[0] ?? '',
      weight: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1),
    }))
    .filter(({ weight }) => weight > 0)
    .sort((one, other) => other.weight - one.weight);
  return liked.map(({ language }) => language).find(isKnown) ?? 'en';
}
