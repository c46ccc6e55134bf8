import type { en } from './messages.en';

export const ja: typeof en = {
  signIn: 'ログイン',
  welcome: (brand) => `${brand} へようこそ。`,
  identifier: 'メールアドレスまたはユーザー名',
  wrongCredentials: 'メールアドレス、ユーザー名、またはパスワードが正しくありません。',
  forgot: 'パスワードをお忘れですか？',
  or: 'または',
  withCode: 'メールのコードでログイン',
  withPassword: 'パスワードでログイン',
  sendCode: 'コードを送信',
  noAccount: 'はじめての方は',
  haveAccount: 'アカウントをお持ちの方は',
  backToSignIn: 'ログインに戻る',
  signedOut: 'ログアウトしました。',

  checkMail: 'メールをご確認ください',
  codeSentIfKnown: (email) =>
    `${email} が登録済みであれば、コードを送信しました。コードを入力するか、メール内のリンクを開いてください。`,
  codeSent: (email) =>
    `${email} にメールを送信しました。コードを入力するか、リンクを開いてください。`,
  code: 'コード',
  continue: '続ける',
  resend: 'コードを再送信',
  resendIn: (time) => `再送信まで ${time}`,
  resent: '新しいコードを送信しました。',
  back: '戻る',
  passwordAtStake:
    'メールアドレスが未確認の場合、この方法でログインすると、引き継がない限りパスワードは削除されます。',
  keepPassword: 'パスワードを引き継ぐ',
  keepPasswordHint:
    '登録時のパスワードを引き続き使うには入力してください。入力しない場合、第三者が設定した可能性に備えて削除されます。',

  signUp: 'アカウントを作成',
  signUpLead: (brand) => `${brand} をはじめましょう。`,
  createAccount: '登録する',
  name: 'お名前',
  organisation: '組織名',
  passwordHint: '8 文字以上。単語をいくつかつなげると安全です。',
  closed: '招待制です',
  closedLead: '管理者に招待を依頼し、届いたメールのリンクを開いてください。',

  reset: 'パスワードの再設定',
  resetLead: '再設定の案内をメールでお送りします。',
  sendReset: '再設定メールを送信',
  choosePassword: 'パスワードを設定',
  choosePasswordLead: '保存すると、すべてのデバイスからログアウトします。',
  newPassword: '新しいパスワード',
  savePassword: 'パスワードを保存',
  passwordSaved: 'パスワードを保存しました',
  passwordSavedLead: '新しいパスワードでログインできます。',

  finishSignIn: 'ログインを完了',
  finishSignInLead: 'ご自身でこのリンクを依頼した場合のみ続けてください。',
  confirmAddress: 'メールアドレスの確認',
  confirmAddressLead: 'ボタンを押すと、ご本人のアドレスであることを確認します。',
  confirmNewAddress: '新しいアドレスの確認',
  confirmNewAddressLead: (current) => `アカウントのアドレスを ${current} から変更します。`,
  confirm: 'アドレスを確認',
  needsPassword:
    'ご本人のアカウントであることを確かめるため、登録時のパスワードを入力してください。',
  confirmed: 'アドレスを確認しました',
  deadLink: 'このリンクは使えません',
  deadLinkLead: '使用済みか、有効期限が切れたか、新しいリンクが発行されています。',
  newLink: '新しいリンクを受け取る',

  join: (tenant) => `${tenant} に参加`,
  invitedAs: (email, role) => `${email} は「${role}」として招待されています。`,
  accept: '招待を承諾',
  signInToAccept: 'ログインして承諾',
  wrongAccount: (current) =>
    `現在 ${current} でログインしています。この招待を承諾するにはログアウトしてください。`,
  deadInvitation:
    'この招待は使用済みか、取り消されたか、有効期限が切れています。再度招待を依頼してください。',
  joined: (tenant) => `${tenant} に参加しました。`,
};
