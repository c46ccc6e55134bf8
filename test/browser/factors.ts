import jsQR from 'jsqr';
import { TOTP } from 'otpauth';
import { succeeded } from '../support/index.js';
import { field, heading, press } from './pages.js';

/** An authenticator's code. Each works once, so a test's second one is of the next 30 seconds. */
export const codeOf = (secret, steps = 0) =>
  new TOTP({ secret }).generate({ timestamp: Date.now() + steps * 30_000 });

/** Gives a user an authenticator app, and returns its secret and the recovery codes. */
export async function enrol(user) {
  const { secret } = await succeeded(user.post('/users/me/totp', {}));
  const confirmed = await succeeded(user.post('/users/me/totp/confirm', { code: codeOf(secret) }));
  return { secret, codes: confirmed.recoveryCodes };
}

/** Gives a tab Chromium's virtual authenticator. Returns a switch for its fingerprint reader. */
export async function plugInAuthenticator(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  return (isUserVerified) =>
    devtools.send('WebAuthn.setUserVerified', { authenticatorId, isUserVerified });
}

/** At one pixel to the point a QR code's squares come out uneven, and the decoder may miss it. */
export const SHARP_SCREEN = { deviceScaleFactor: 3 };

/** Reads the QR code from the screen's pixels, as a camera would. */
export async function scanQrCode(page) {
  const png = await page.getByRole('img', { name: /^QR code/ }).screenshot();
  const { data, width, height } = await page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const { width, height } = image;
      const canvas = new OffscreenCanvas(width, height).getContext('2d');
      canvas.drawImage(image, 0, 0);
      return { data: new Uint8Array(canvas.getImageData(0, 0, width, height).data), width, height };
    },
    [...png],
  );
  return jsQR(new Uint8ClampedArray(data), width, height).data;
}

export async function submitAppCode(page, code) {
  await field(page, 'Code from the app').fill(code);
  await page.keyboard.press('Enter');
}

export async function submitRecoveryCode(page, code) {
  await press(page, 'Use a recovery code');
  await field(page, 'Recovery code').fill(code);
  await page.keyboard.press('Enter');
}

export async function shownCodes(page) {
  await heading(page, 'Save your recovery codes');
  return page.getByRole('list', { name: 'Recovery codes' }).getByRole('listitem').allInnerTexts();
}
