import { TOTP } from 'otpauth';
import type { MfaChallenge } from '../auth/index.js';
import type { TestClient } from './test-client.js';

/** Finishes a sign-in that was answered with a demand to enrol, as an authenticator app would. */
export async function enrolIfAsked(
  answer: Response,
  client: TestClient,
  basePath: string,
): Promise<Response> {
  if (answer.status !== 403) return answer;
  const { enrol, mfaToken } = (await answer.clone().json()) as Partial<MfaChallenge>;
  if (!enrol) return answer;

  const post = (path: string, json: object) =>
    client.fetch(basePath + path, { method: 'POST', json });
  const begun = await post('/users/me/totp', { mfaToken });
  if (!begun.ok) return begun;
  const { secret } = (await begun.json()) as { secret: string };
  return post('/auth/mfa/verify', { mfaToken, code: new TOTP({ secret }).generate() });
}
