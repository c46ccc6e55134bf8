import { translations } from '../i18n';

export const useText = translations({
  en: {
    continueWith: (provider: string) => `Continue with ${provider}`,
    title: 'Linked accounts',
    lead: 'Sign in with an account that you have elsewhere.',
    linked: 'Linked',
    link: 'Link',
    unlink: 'Unlink',
    linkTo: (provider: string) => `Link ${provider}`,
    unlinkFrom: (provider: string) => `Unlink ${provider}`,
    unlinkLead: (provider: string) => `You will no longer be able to sign in with ${provider}.`,
    linkLead: (provider: string) =>
      `You will be taken to ${provider} to sign in, and then come back here.`,
    codes: {
      provider_refused: 'The sign-in was not completed. Please try again.',
      token_invalid: 'The sign-in was not accepted. Please try again, or ask your administrator.',
      email_taken:
        'That email address already has an account here. Sign in to it, and link the provider under “Sign-in and security”.',
      email_not_verified: 'Confirm your email address before you link an account.',
      bound_to_provider: 'Your account signs in only through the provider that created it.',
      identity_taken: 'That account is already linked.',
      last_sign_in_method: 'This is your only way to sign in, so it cannot be unlinked.',
      seat_limit: 'Your organisation has no free seat. Ask your administrator.',
      forbidden: 'That account has no access here. Ask your administrator.',
    },
    deactivated: 'That account has been deactivated. Ask your administrator.',
  },
  ja: {
    continueWith: (provider: string) => `${provider} で続ける`,
    title: '連携アカウント',
    lead: '他のサービスのアカウントでログインできます。',
    linked: '連携済み',
    link: '連携する',
    unlink: '連携を解除',
    linkTo: (provider: string) => `${provider} と連携する`,
    unlinkFrom: (provider: string) => `${provider} との連携を解除`,
    unlinkLead: (provider: string) => `${provider} ではログインできなくなります。`,
    linkLead: (provider: string) => `${provider} でログインした後、このページに戻ります。`,
    codes: {
      provider_refused: 'ログインが完了しませんでした。もう一度お試しください。',
      token_invalid:
        'ログインを受け付けられませんでした。もう一度お試しいただくか、管理者にご連絡ください。',
      email_taken:
        'このメールアドレスのアカウントはすでにあります。そのアカウントでログインし、「セキュリティ」から連携してください。',
      email_not_verified: '連携する前にメールアドレスを確認してください。',
      bound_to_provider: 'このアカウントは、作成元のサービスでのみログインできます。',
      identity_taken: 'このアカウントはすでに連携されています。',
      last_sign_in_method: '唯一のログイン方法のため、連携を解除できません。',
      seat_limit: '組織のユーザー数が上限に達しています。管理者にご連絡ください。',
      forbidden: 'このアカウントにはアクセス権がありません。管理者にご連絡ください。',
    },
    deactivated: 'このアカウントは無効になっています。管理者にご連絡ください。',
  },
});
