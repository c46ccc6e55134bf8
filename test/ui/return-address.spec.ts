import fc from 'fast-check';
import { returnAddress } from '../../src/ui/return-address.js';

const OWN = 'https://id.example.com';
const APP = 'https://app.example.com';
const leadsTo = (given) => returnAddress(given, OWN, [APP])?.href;

describe('a return address', () => {
  it.each([
    ['/notes?page=2#top', `${OWN}/notes?page=2#top`],
    [`${APP}/notes`, `${APP}/notes`],
    ['/.//evil.example', `${OWN}//evil.example`],
  ])('may be %s', (given, href) => expect(leadsTo(given)).toBe(href));

  it.each([
    'https://evil.example',
    '//evil.example',
    '///evil.example',
    '/\\evil.example',
    '\\\\evil.example',
    '/\t/evil.example',
    '/\n/evil.example',
    '\0//evil.example',
    ' //evil.example',
    'http:evil.example',
    'javascript:alert(1)',
    'java\nscript:alert(1)',
    'data:text/html,x',
    `blob:${OWN}/1`,
    `${OWN}@evil.example`,
    'https://someone@id.example.com',
    `${APP}.evil.example`,
    `${APP}:8443`,
    'http://app.example.com',
    'https://',
    '',
  ])('may not be %j', (given) => expect(leadsTo(given)).toBeUndefined());

  it('leads nowhere else, however such pieces are joined', () => {
    const piece = fc.constantFrom(
      '/',
      '\\',
      '\t',
      '@',
      ':',
      '.',
      '#',
      '%2f',
      'https:',
      OWN,
      'evil.example',
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        expect(leadsTo(pieces.join('')) ?? `${OWN}/`).toMatch(/^https:\/\/id\.example\.com\//);
      }),
      { numRuns: 3000 },
    );
  });
});
