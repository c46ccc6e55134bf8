import type { Wordings } from '../messages.js';

const ONCE = 'コードとリンクの有効期限は{{validFor}}で、どちらか一方を1回だけ使用できます。';
const IGNORE = 'お心当たりがない場合は、このメールを破棄してください。';
const FACTOR = '{{#isPasskey}}パスキー{{/isPasskey}}{{^isPasskey}}認証アプリ{{/isPasskey}}';
const NOT_YOU = 'お心当たりがない場合は、パスワードを変更し、至急管理者にご連絡ください。';

export const ja: Wordings = {
  login: {
    subject: '{{brand}} のログインコード',
    intro:
      '{{brand}} にログインするには、次のコードを入力してください。コードは誰にも教えないでください。',
    action: 'ログイン',
    outro: ONCE + IGNORE,
  },
  verification: {
    subject: '{{brand}} のメールアドレスの確認',
    intro: 'メールアドレスを確認するため、次のコードを入力してください。',
    action: 'メールアドレスを確認',
    outro: ONCE + IGNORE,
  },
  password_reset: {
    subject: '{{brand}} のパスワードの再設定',
    intro:
      '新しいパスワードを設定するには、次のコードを入力してください。コードは誰にも教えないでください。',
    action: 'パスワードを再設定',
    outro: `${ONCE}${IGNORE}パスワードは変更されません。`,
  },
  email_change: {
    subject: '{{brand}} の新しいメールアドレスの確認',
    intro: 'このアドレスを {{brand}} のアカウントで使用するには、次のコードを入力してください。',
    action: '新しいメールアドレスを確認',
    outro: ONCE + IGNORE,
  },
  account_setup: {
    subject: '{{brand}} のアカウントの設定',
    intro: '管理者があなたの {{brand}} アカウントを作成しました。',
    action: 'パスワードを設定',
    outro: 'リンクの有効期限は{{validFor}}で、1回だけ使用できます。',
  },
  invitation: {
    subject: '{{brand}} の {{tenantName}} への招待',
    intro: '{{inviterName}} さんから、{{brand}} の {{tenantName}} への招待が届きました。',
    action: '招待を承諾',
    outro: `招待の有効期限は{{validFor}}です。${IGNORE}`,
  },
  email_changed: {
    subject: '{{brand}} のメールアドレスが変更されました',
    intro:
      '{{brand}} アカウントのメールアドレスが、このアドレスから {{newEmail}} に変更されました。',
    outro: 'お心当たりがない場合は、至急管理者にご連絡ください。',
  },
  already_registered: {
    subject: '{{brand}} のアカウントは登録済みです',
    intro:
      'このアドレスで新規登録が試みられましたが、すでにアカウントがあります。ご本人の場合は、ログインするか、パスワードを再設定してください。',
    action: 'ログイン',
    outro: `アカウントは変更されていません。${IGNORE}`,
  },
  factor_added: {
    subject: '{{brand}} に2段階認証の方法が追加されました',
    intro: `{{brand}} アカウントに${FACTOR}が追加されました。`,
    outro: NOT_YOU,
  },
  factor_removed: {
    subject: '{{brand}} から2段階認証の方法が削除されました',
    intro: `{{brand}} アカウントから${FACTOR}が削除されました。`,
    outro: NOT_YOU,
  },
  factors_reset: {
    subject: '{{brand}} の2段階認証がリセットされました',
    intro:
      '管理者が {{brand}} アカウントの2段階認証の方法とリカバリーコードを削除し、すべての端末からログアウトしました。ログインして、設定し直してください。',
    outro: 'お心当たりがない場合は、至急管理者にご連絡ください。',
  },
  recovery_codes_replaced: {
    subject: '{{brand}} のリカバリーコードが再発行されました',
    intro:
      '{{brand}} アカウントのリカバリーコードが再発行されました。以前のコードは使用できません。',
    outro: NOT_YOU,
  },
};
