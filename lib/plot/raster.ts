// Rectangles and text on a PNG.
import { PNG } from 'pngjs';

export type Colour = readonly [red: number, green: number, blue: number];

export const GLYPH_WIDTH = 8;
export const GLYPH_HEIGHT = 13;
const FIRST_GLYPH = 0x20;
/** Printable ASCII from X11's public-domain font "fixed" 8x13: a byte for each row, with the left pixel in the high bit. */
const FONT =
  'AAAAAAAAAAAAAAAAAAAAEBAQEBAQEAAQAAAAACQkJAAAAAAAAAAAAAAAJCR+JH4kJAAAAAAAEDxQUDgUFHgQAAAAACJSJAgIECQqRAAAAAAAADBI' +
  'SDBKRDoAAAAAEBAQAAAAAAAAAAAAAAQICBAQEAgIBAAAAAAgEBAICAgQECAAAAAAJBh+GCQAAAAAAAAAAAAAEBB8EBAAAAAAAAAAAAAAAAAAODBA' +
  'AAAAAAAAAHwAAAAAAAAAAAAAAAAAAAAQOBAAAAACAgQIECBAgIAAAAAAGCRCQkJCQiQYAAAAABAwUBAQEBAQfAAAAAA8QkICBBggQH4AAAAAfgIE' +
  'CBwCAkI8AAAAAAQMFCRERH4EBAAAAAB+QEBcYgICQjwAAAAAHCBAQFxiQkI8AAAAAH4CBAgIEBAgIAAAAAA8QkJCPEJCQjwAAAAAPEJCRjoCAgQ4' +
  'AAAAAAAAEDgQAAAQOBAAAAAAABA4EAAAODBAAAAAAgQIECAQCAQCAAAAAAAAAH4AAH4AAAAAAABAIBAIBAgQIEAAAAAAPEJCAgQICAAIAAAAADxC' +
  'Qk5SVkpAPAAAAAAYJEJCQn5CQkIAAAAAeERCRHhEQkR4AAAAADxCQEBAQEBCPAAAAAB4REJCQkJCRHgAAAAAfkBAQHhAQEB+AAAAAH5AQEB4QEBA' +
  'QAAAAAA8QkBAQE5CRjoAAAAAQkJCQn5CQkJCAAAAAHwQEBAQEBAQfAAAAAAfBAQEBAQERDgAAAAAQkRIUGBQSERCAAAAAEBAQEBAQEBAfgAAAACC' +
  'gsaqkpKCgoIAAAAAQkJiUkpGQkJCAAAAADxCQkJCQkJCPAAAAAB8QkJCfEBAQEAAAAAAPEJCQkJCUko8AgAAAHxCQkJ8UEhEQgAAAAA8QkBAPAIC' +
  'QjwAAAAA/hAQEBAQEBAQAAAAAEJCQkJCQkJCPAAAAACCgkRERCgoKBAAAAAAgoKCgpKSkqpEAAAAAIKCRCgQKESCggAAAACCgkQoEBAQEBAAAAAA' +
  'fgIECBAgQEB+AAAAADwgICAgICAgPAAAAACAgEAgEAgEAgIAAAAAeAgICAgICAh4AAAAABAoRAAAAAAAAAAAAAAAAAAAAAAAAAD+AAAQCAAAAAAA' +
  'AAAAAAAAAAAAADwCPkJGOgAAAABAQEBcYkJCYlwAAAAAAAAAPEJAQEI8AAAAAAICAjpGQkJGOgAAAAAAAAA8Qn5AQjwAAAAAHCIgIHwgICAgAAAA' +
  'AAAAADpERDhAPEI8AABAQEBcYkJCQkIAAAAAABAAMBAQEBB8AAAAAAAEAAwEBAQEREQ4AABAQEBESHBIREIAAAAAMBAQEBAQEBB8AAAAAAAAAOyS' +
  'kpKSggAAAAAAAABcYkJCQkIAAAAAAAAAPEJCQkI8AAAAAAAAAFxiQmJcQEBAAAAAAAA6RkJGOgICAgAAAAAAXCIgICAgAAAAAAAAADxCMAxCPAAA' +
  'AAAAICB8ICAgIhwAAAAAAAAAREREREQ6AAAAAAAAAERERCgoEAAAAAAAAACCgpKSqkQAAAAAAAAAQiQYGCRCAAAAAAAAAEJCQkY6AkI8AAAAAAB+' +
  'BAgQIH4AAAAADhAQCDAIEBAOAAAAABAQEBAQEBAQEAAAAABwCAgQDBAICHAAAAAAJFRIAAAAAAAAAAA=';

/** The text as the font can show it: without accents, and with a question mark for what it lacks. */
export function inFont(text: string): string {
  return text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '?');
}

/** A white image to draw on. */
export class Raster {
  private readonly image: PNG;
  private readonly glyphs = Buffer.from(FONT, 'base64');

  constructor(width: number, height: number) {
    this.image = new PNG({ width, height });
    this.image.data.fill(255);
  }

  /** Whatever lies outside the image is left out. */
  fill(left: number, top: number, width: number, height: number, [red, green, blue]: Colour): void {
    const { image } = this;
    const pixel = (red << 24) | (green << 16) | (blue << 8) | 0xff;
    for (let y = Math.max(top, 0); y < Math.min(top + height, image.height); y++) {
      for (let x = Math.max(left, 0); x < Math.min(left + width, image.width); x++) {
        image.data.writeInt32BE(pixel, 4 * (y * image.width + x));
      }
    }
  }

  /** Writes to the right of (x, y), which is the top left corner, or upwards from it as the bottom left one. */
  write(text: string, x: number, y: number, colour: Colour, direction: 'right' | 'up' = 'right'): void {
    for (const [place, character] of [...inFont(text)].entries()) {
      const glyph = (character.charCodeAt(0) - FIRST_GLYPH) * GLYPH_HEIGHT;
      for (let row = 0; row < GLYPH_HEIGHT; row++) {
        for (let column = 0; column < GLYPH_WIDTH; column++) {
          if ((this.glyphs[glyph + row] & (0x80 >> column)) === 0) continue;
          const along = place * GLYPH_WIDTH + column;
          if (direction === 'right') this.fill(x + along, y + row, 1, 1, colour);
          else this.fill(x + row, y - along, 1, 1, colour);
        }
      }
    }
  }

  toPng(): Buffer {
    return PNG.sync.write(this.image, { colorType: 2, filterType: 2, deflateStrategy: 0, deflateLevel: 6 });
  }
}
