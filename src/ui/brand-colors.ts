type Rgb = number[];

const WHITE = [255, 255, 255];
const BLACK = [0, 0, 0];
/** The least favourable backgrounds that brand-coloured text is set on, tints included. */
const LIGHT_GROUND = [226, 226, 230];
const DARK_GROUND = [54, 56, 64];
/** WCAG 2.2, success criterion 1.4.3. */
const READABLE = 4.5;

const parse = (hex: string) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
const format = (rgb: Rgb) => `#${rgb.map((part) => part.toString(16).padStart(2, '0')).join('')}`;

function luminance(rgb: Rgb): number {
  const [red = 0, green = 0, blue = 0] = rgb
    .map((part) => part / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(one: Rgb, other: Rgb): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Moves a colour towards black (0) or white (255), no further than the contrast needs. */
function standingOut(color: Rgb, ground: Rgb, towards: number, needed: number): Rgb {
  for (let share = 0; ; share += 0.02) {
    const mixed = color.map((part) => Math.round(part + (towards - part) * share));
    if (contrast(mixed, ground) >= needed) return mixed;
  }
}

const textOn = (fill: Rgb) => (contrast(fill, WHITE) >= READABLE ? WHITE : BLACK);

/** The CSS variables for a brand colour, readable in both themes whichever colour it is. */
export function brandColors(hex: string): Record<string, string> {
  const brand = parse(hex);
  const light = standingOut(brand, WHITE, 0, 1.3);
  const dark = standingOut(brand, DARK_GROUND, 255, 2);
  return {
    '--brand-light': format(light),
    '--brand-dark': format(dark),
    '--on-brand-light': format(textOn(light)),
    '--on-brand-dark': format(textOn(dark)),
    '--accent-light': format(standingOut(brand, LIGHT_GROUND, 0, READABLE)),
    '--accent-dark': format(standingOut(brand, DARK_GROUND, 255, READABLE)),
  };
}
