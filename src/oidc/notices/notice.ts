/** What an OpenID Connect endpoint has to tell a person, rather than an app. */
export type Notice =
  | { kind: 'error'; error: string; description?: string }
  | { kind: 'logout'; action: string; xsrf: string; clientName?: string; returnTo?: string }
  | { kind: 'signed-out' }
  | { kind: 'still-signed-in' };

export interface RenderedNotice {
  html: string;
  /** The Content-Security-Policy to send with it. */
  policy: string;
}
