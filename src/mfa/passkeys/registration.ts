import type {
  AuthenticatorTransportFuture,
  RegistrationResponseJSON,
  VerifyRegistrationResponseOpts,
} from '@simplewebauthn/server';
import { webauthn, webauthnHelpers } from './webauthn.js';

type Expectations = Omit<VerifyRegistrationResponseOpts, 'response'>;

/** EdDSA, ES256 and RS256, in COSE's numbers. */
export const ALGORITHMS = [-8, -7, -257];

const TRANSPORTS: AuthenticatorTransportFuture[] = [
  'ble',
  'hybrid',
  'internal',
  'nfc',
  'smart-card',
  'usb',
];

/**
 * Monban asks for no attestation and trusts none. One that comes anyway is dropped, because checking
 * its certificates would fetch revocation lists from addresses that the caller chose.
 */
async function withoutAttestation(
  given: RegistrationResponseJSON,
): Promise<RegistrationResponseJSON> {
  const { decodeAttestationObject, isoBase64URL, isoCBOR } = await webauthnHelpers();
  const { response } = given;
  const authData = decodeAttestationObject(isoBase64URL.toBuffer(response.attestationObject)).get(
    'authData',
  );
  const bare = new Map<string, Parameters<typeof isoCBOR.encode>[0]>([
    ['fmt', 'none'],
    ['attStmt', new Map()],
    ['authData', authData],
  ]);
  const attestationObject = isoBase64URL.fromBuffer(isoCBOR.encode(bare));
  const transports = TRANSPORTS.filter((known) => response.transports?.includes(known));
  return { ...given, response: { ...response, attestationObject, transports } };
}

/** The new credential, or nothing if the answer is in any way wrong or malformed. */
export async function readRegistration(
  response: RegistrationResponseJSON,
  expectations: Expectations,
) {
  const { verifyRegistrationResponse } = await webauthn();
  try {
    const { registrationInfo } = await verifyRegistrationResponse({
      ...expectations,
      response: await withoutAttestation(response),
      supportedAlgorithmIDs: ALGORITHMS,
      // A security key with no PIN is still a good second factor.
      requireUserVerification: false,
    });
    return registrationInfo?.credential.id === response.id ? registrationInfo : undefined;
  } catch {
    return undefined;
  }
}
