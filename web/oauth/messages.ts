import { translations } from '../i18n';

export const useText = translations({
  en: {
    toContinue: (app: string) => `Continue to ${app}.`,
    again: (app: string) => `${app} asks you to sign in again.`,
    otherAccount: (app: string) =>
      `${app} expects another account. Sign in with the one that you use there.`,
    cancel: 'Cancel and go back to the app',
    signedIn: 'You are signed in',
    otherTab: 'Carry on in the tab where you started. You can close this one.',

    allowApp: (app: string) => `Allow ${app}?`,
    wantsAccount: (brand: string) => `This app asks to use your ${brand} account.`,
    unnamed: 'Your account',
    notYou: 'Not you?',
    itWill: 'It will be able to:',
    scopes: {
      openid: 'Know who you are when you sign in',
      profile: 'See your name and profile',
      email: 'See your email address',
      phone: 'See your phone number',
      offline_access: 'Keep its access after you sign out',
    },
    actIn: (api: string) => `Use ${api} on your behalf`,
    attributes: 'See these details of your account',
    policy: 'Privacy policy',
    terms: 'Terms of service',
    allow: 'Allow',
    deny: 'Deny',
    mayWithdraw: 'You can withdraw this at any time, under “Connected apps” in your account.',

    expired: 'This request has expired',
    expiredLead:
      'It was left too long, is already finished, or began in another browser. Go back to the app and sign in from there.',
    interrupted: 'Signing in was interrupted',
  },
  ja: {
    toContinue: (app) => `ログインして ${app} に進みます。`,
    again: (app) => `${app} が再ログインを求めています。`,
    otherAccount: (app) =>
      `${app} は別のアカウントを求めています。このアプリで使っているアカウントでログインしてください。`,
    cancel: 'キャンセルしてアプリに戻る',
    signedIn: 'ログインしました',
    otherTab: '元のタブで続けてください。このタブは閉じてかまいません。',

    allowApp: (app) => `${app} を許可しますか？`,
    wantsAccount: (brand) => `このアプリが ${brand} アカウントの利用を求めています。`,
    unnamed: 'あなたのアカウント',
    notYou: '変更',
    itWill: 'アプリに許可する内容',
    scopes: {
      openid: 'ログイン時にあなたを識別する',
      profile: '名前とプロフィールを見る',
      email: 'メールアドレスを見る',
      phone: '電話番号を見る',
      offline_access: 'ログアウト後もアクセスを続ける',
    },
    actIn: (api) => `あなたに代わって ${api} を使う`,
    attributes: 'アカウントの次の情報を見る',
    policy: 'プライバシーポリシー',
    terms: '利用規約',
    allow: '許可する',
    deny: '許可しない',
    mayWithdraw: '許可は、アカウントの「連携アプリ」からいつでも取り消せます。',

    expired: 'このリクエストは期限切れです',
    expiredLead:
      '時間が経ちすぎたか、すでに完了したか、別のブラウザーで開始されています。アプリに戻って、もう一度ログインしてください。',
    interrupted: 'ログインが中断されました',
  },
});
