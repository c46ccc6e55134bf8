import type { en } from './messages.en';

const WRONG_CODE = 'コードが正しくないか、すでに使用されています。';
const WRONG_PASSKEY = 'このパスキーは使えません。アカウントから削除された可能性があります。';
const NO_PASSKEYS = 'このブラウザーまたはアドレスでは、パスキーを使えません。';

export const ja: typeof en = {
  secondStep: '本人確認',
  leads: {
    passkey: 'パスキーを使って続けてください。',
    totp: '認証アプリに表示されているコードを入力してください。',
    recovery_code: '保存したリカバリーコードを 1 つ入力してください。各コードは 1 回だけ使えます。',
  },
  use: {
    passkey: 'パスキーを使う',
    totp: '認証アプリを使う',
    recovery_code: 'リカバリーコードを使う',
  },
  appCode: 'アプリのコード',
  recoveryCode: 'リカバリーコード',
  lostAll: 'コードも紛失した場合は、管理者に 2 段階認証のリセットを依頼してください。',
  nothingUsable:
    'このブラウザーではパスキーを使えません。別のブラウザーを使うか、管理者に 2 段階認証のリセットを依頼してください。',
  expired: '有効期限が切れました',
  expiredLead: '時間が経過したか、試行回数が上限に達したか、アカウントが変更されました。',
  startAgain: '最初からやり直す',
  signInWithPasskey: 'パスキーでログイン',

  required: '2 段階認証が必要です',
  requiredLead: (tenant) =>
    `${tenant} では 2 段階認証が必須です。続けて、認証または設定を行ってください。`,
  firstFactor: '2 段階認証を設定',
  firstFactorLead: '所属する組織では 2 段階認証が必須です。設定は 1 分ほどで終わります。',

  title: '2 段階認証',
  lead: 'パスワードやメールが盗まれても、不正なログインを防げます。',
  on: '有効',
  off: '無効',
  saved: '2 段階認証の設定を更新しました。',
  withoutPassword: 'パスワードがない場合は、ログインし直してください。',
  added: (date) => `${date} に追加`,
  lastUsed: (when) => `最終使用：${when}`,
  neverUsed: '未使用',
  remove: '削除',
  removeNamed: (name) => `「${name}」を削除`,
  removeLead: 'この方法ではログインできなくなります。',
  removeLastLead:
    'これが最後の認証方法です。削除すると 2 段階認証は無効になり、リカバリーコードも使えなくなります。',
  removeRequiredLead:
    'これが最後の認証方法です。このテナントでは 2 段階認証が必須のため、改めて設定が必要になります。',

  app: '認証アプリ',
  setUpApp: '認証アプリを設定',
  setUpAppLead:
    '認証アプリか、ワンタイムコードに対応したパスワード管理アプリを用意してください。設定後は、ログイン時にコードの入力が必要になります。',
  scan: '認証アプリで読み取り、表示されたコードを入力してください。',
  qrCode: '認証アプリ用の QR コード',
  key: 'または、このキーを入力',
  turnOn: '有効にする',

  passkey: 'パスキー',
  addPasskey: 'パスキーを追加',
  name: '名前',
  nameHint: 'ほかのパスキーと見分けるための名前です。',

  recoveryCodes: 'リカバリーコード',
  codesLeft: (count) => `残り ${count} 個`,
  saveCodes: 'リカバリーコードを保存',
  codesOnce:
    'スマートフォンやパスキーを紛失したとき、各コードで 1 回ログインできます。再表示はできないため、安全な場所に保管してください。',
  download: 'ダウンロード',
  codesSaved: '保存しました',
  replace: '再発行',
  newCodes: 'リカバリーコードを再発行',
  newCodesLead: '新しいコードを発行します。現在のコードは使えなくなります。',

  codeErrors: { codes: { otp_invalid: WRONG_CODE }, fields: { code: WRONG_CODE } },
  passkeyErrors: {
    codes: {
      otp_invalid: WRONG_PASSKEY,
      passkey_cancelled: '操作が中断されたか、パスキーが見つかりません。もう一度お試しください。',
      passkey_exists: 'このデバイスには、このアカウントのパスキーがすでにあります。',
      passkey_unavailable: NO_PASSKEYS,
      passkeys_unavailable: NO_PASSKEYS,
    },
  },
  passkeySignInErrors: {
    invalid_credentials: WRONG_PASSKEY,
    bound_to_provider: 'このアカウントは、先に作成元のサービスでログインする必要があります。',
  },
};
