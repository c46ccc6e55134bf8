import { translations } from './language';

const ENDED = {
  en: 'Your session has ended. Please sign in again.',
  ja: 'セッションが終了しました。もう一度ログインしてください。',
};
const AWAY = {
  en: 'The service is unavailable right now. Please try again shortly.',
  ja: '現在サービスを利用できません。しばらくしてからもう一度お試しください。',
};
const EMAIL = {
  en: 'Enter an address such as you@example.com.',
  ja: 'you@example.com の形式で入力してください。',
};
const LENGTH = { en: 'Use 8 to 1,024 characters.', ja: '8〜1,024 文字で入力してください。' };

export const useErrorMessages = translations({
  en: {
    unknown: 'Something went wrong. Please try again.',
    required: 'Fill in this field.',
    invalid: 'Check this value.',
    tooLong: (length: string) => `Use one line of at most ${length} characters.`,
    wait: (when: string) => `Too many attempts. Try again ${when}.`,
    codes: {
      network: 'We could not reach the server. Check your connection and try again.',
      unavailable: AWAY.en,
      overloaded: AWAY.en,
      unauthenticated: ENDED.en,
      session_revoked: ENDED.en,
      validation_failed: 'Some of the details are not valid. Check them and try again.',
      invalid_credentials: 'That password is not correct.',
      otp_invalid: 'That code is wrong or has expired.',
      forbidden: 'You do not have permission to do this.',
      license_required: 'This needs a licence that you do not have.',
      tenant_suspended: 'This tenant is suspended.',
      tenant_changed: 'You switched tenant in another tab. Check the page and try again.',
      email_not_verified: 'Confirm your email address first.',
      reauthentication_required: 'Enter your password to continue.',
      mfa_required: 'This tenant requires a second factor.',
      not_found: 'We could not find that. It may have been removed.',
      email_taken: 'This email address already has an account.',
      username_taken: 'This username is taken.',
      slug_taken: 'This slug is taken.',
      already_member: 'This user is already a member of the tenant.',
      seat_limit: 'The tenant has no free seat.',
      last_admin: 'The last admin cannot be removed. Appoint another first.',
      too_large: 'That is too much to send at once.',
      rate_limited: 'Too many attempts. Try again later.',
    },
    fields: {
      email: EMAIL.en,
      password: LENGTH.en,
      newPassword: LENGTH.en,
      username: 'Use up to 64 letters, digits, dots, hyphens or underscores.',
      otpCode: 'Enter the digits from the email.',
      phoneNumber: 'Enter a number such as +81 3 1234 5678.',
    },
  },
  ja: {
    unknown: '問題が発生しました。もう一度お試しください。',
    required: 'この項目を入力してください。',
    invalid: '入力内容を確認してください。',
    tooLong: (length) => `${length} 文字以内の 1 行で入力してください。`,
    wait: (when) => `試行回数が多すぎます。${when}にもう一度お試しください。`,
    codes: {
      network: 'サーバーに接続できません。通信環境を確認して、もう一度お試しください。',
      unavailable: AWAY.ja,
      overloaded: AWAY.ja,
      unauthenticated: ENDED.ja,
      session_revoked: ENDED.ja,
      validation_failed: '入力内容に誤りがあります。確認してもう一度お試しください。',
      invalid_credentials: 'パスワードが正しくありません。',
      otp_invalid: 'コードが正しくないか、有効期限が切れています。',
      forbidden: 'この操作を行う権限がありません。',
      license_required: 'この操作に必要なライセンスがありません。',
      tenant_suspended: 'このテナントは停止されています。',
      tenant_changed:
        '別のタブでテナントが切り替えられました。内容を確認してもう一度お試しください。',
      email_not_verified: '先にメールアドレスを確認してください。',
      reauthentication_required: '続けるにはパスワードを入力してください。',
      mfa_required: 'このテナントでは 2 段階認証が必要です。',
      not_found: '対象が見つかりません。削除された可能性があります。',
      email_taken: 'このメールアドレスはすでに登録されています。',
      username_taken: 'このユーザー名はすでに使われています。',
      slug_taken: 'このスラッグはすでに使われています。',
      already_member: 'このユーザーはすでにテナントのメンバーです。',
      seat_limit: 'テナントのユーザー数が上限に達しています。',
      last_admin: '最後の管理者は外せません。先に別の管理者を指定してください。',
      too_large: '送信する内容が大きすぎます。',
      rate_limited: '試行回数が多すぎます。しばらくしてからもう一度お試しください。',
    },
    fields: {
      email: EMAIL.ja,
      password: LENGTH.ja,
      newPassword: LENGTH.ja,
      username:
        '文字、数字、ピリオド、ハイフン、アンダースコアを使い、64 文字以内で入力してください。',
      otpCode: 'メールに記載された数字を入力してください。',
      phoneNumber: '03-1234-5678 の形式で入力してください。',
    },
  },
});
