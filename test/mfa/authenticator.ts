import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const sha256 = (data) => createHash('sha256').update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString('base64url');
const bytesOf = (encoded) => new Uint8Array(Buffer.from(encoded, 'base64url'));
const cbor = (...entries) => isoCBOR.encode(new Map(entries));

const [PRESENT, VERIFIED, SYNCED, HAS_CREDENTIAL] = [0x01, 0x04, 0x18, 0x40];

/** One ES256 passkey, and the browser in front of it. Each call can override its traits. */
export class Authenticator {
  id = randomBytes(32);
  keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  counter = 0;
  userHandle;
  traits;

  constructor(traits = {}) {
    this.traits = { origin: 'http://localhost:3000', verifies: true, synced: false, ...traits };
  }

  create({ challenge, rp, user }, overrides = {}) {
    const traits = { rpId: rp.id, fmt: 'none', statement: [], ...this.traits, ...overrides };
    const { x, y } = this.keys.publicKey.export({ format: 'jwk' });
    const publicKey = cbor([1, 2], [3, -7], [-1, 1], [-2, bytesOf(x)], [-3, bytesOf(y)]);
    const credential = [Buffer.alloc(16), Buffer.of(0, this.id.length), this.id, publicKey];
    const authData = Buffer.concat([this.header(traits, HAS_CREDENTIAL), ...credential]);
    this.userHandle = user.id;
    return this.answer({
      clientDataJSON: text(clientData('webauthn.create', challenge, traits)),
      attestationObject: text(
        cbor(
          ['fmt', traits.fmt],
          ['attStmt', new Map(traits.statement)],
          ['authData', new Uint8Array(authData)],
        ),
      ),
      transports: ['internal'],
    });
  }

  get({ challenge, rpId }, overrides = {}) {
    const traits = { rpId, ...this.traits, ...overrides };
    if (!traits.synced) this.counter++;
    const [authData, client] = [this.header(traits), clientData('webauthn.get', challenge, traits)];
    return this.answer({
      clientDataJSON: text(client),
      authenticatorData: text(authData),
      signature: text(
        sign(
          'sha256',
          Buffer.concat([authData, sha256(client)]),
          (traits.keys ?? this.keys).privateKey,
        ),
      ),
      userHandle: this.userHandle,
    });
  }

  header({ rpId, verifies, synced, counter = this.counter }, more = 0) {
    const tail = Buffer.alloc(5, 0);
    tail[0] = PRESENT | (verifies ? VERIFIED : 0) | (synced ? SYNCED : 0) | more;
    tail.writeUInt32BE(counter, 1);
    return Buffer.concat([sha256(rpId), tail]);
  }

  answer(response) {
    const id = text(this.id);
    return { id, rawId: id, type: 'public-key', clientExtensionResults: {}, response };
  }
}

const clientData = (type, challenge, { origin }) =>
  Buffer.from(JSON.stringify({ type, challenge, origin }));
