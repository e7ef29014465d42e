import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { blocksOf } from '../../lib/io/source.js';
import { Utf8Transcoder } from '../../lib/io/text/decode.js';
import { unpack } from '../../lib/io/text/unpack.js';
import { parse } from './parse.js';

const LATIN = `${'a,b\n'.repeat(300)}café,“Zoë” €\nGröße,é`;
const WIDE = `${LATIN}\n東京,😀`;

describe('decoding', () => {
  test.each([
    ['utf-8', WIDE, false],
    ['utf-8', WIDE, true],
    ['utf-16le', WIDE, true],
    ['utf-16be', WIDE, true],
    ['utf-16be', WIDE, false],
    ['windows-1252', LATIN, false],
    ['windows-1250', 'Łódź,Gdańsk', false],
    ['shift_jis', '東京,大阪', false],
  ])('%s is decoded, whole or a byte at a time (%#)', (encoding, text, addBOM) => {
    const bytes = iconv.encode(text, encoding, { addBOM });
    // A mark wins over the option.
    const open = () => new Utf8Transcoder(addBOM ? 'koi8-r' : encoding);
    expect(String(open().convert(bytes, true))).toBe(text);
    const transcoder = open();
    const pieces = [...bytes].map((byte, i) => transcoder.convert(Uint8Array.of(byte), i === bytes.length - 1));
    expect(Buffer.concat(pieces).toString()).toBe(text);
  });

  test.each([
    [Buffer.concat([Buffer.from('é\nb\n'), Buffer.from('é,é\n', 'latin1')]), /f, line 3: .*not UTF-8.*--encoding/],
    [Buffer.concat([Buffer.from('東京\nb\n'), Buffer.from([0xe6, 0x9d])]), /line 3: .*not UTF-8/],
    [Buffer.from('first\nsecond\0\n'), /f, line 2: a zero byte/],
    [Buffer.from('a,b\n', 'utf16le'), /UTF-16 with no byte-order mark.*--encoding/],
    [Buffer.from('\ufeffa,b', 'utf16le').subarray(0, -1), /not UTF-16LE/],
    [Buffer.from('<?xml version="1.0" encoding="klingon"?>'), /"klingon" is not known/],
  ])('other bytes are refused (%#)', (bytes, message) => expect(parse(bytes)).rejects.toThrow(message));
});

describe('unpacking', () => {
  const unpacked = async (...chunks) => Buffer.concat(await Readable.from(unpack(blocksOf({ chunks }), 'f')).toArray());
  const packed = gzipSync(LATIN);

  test('gzip comes off, in however many members and chunks', async () => {
    expect(String(await unpacked(packed.subarray(0, 1), packed.subarray(1), packed))).toBe(LATIN + LATIN);
    expect(String(await unpacked(Buffer.from('a')))).toBe('a');
  });

  test('what follows zeros is not dropped in silence, wherever the chunks are cut', async () => {
    const bytes = Buffer.concat([packed, Buffer.alloc(3), packed]);
    for (const cut of [5, packed.length, packed.length + 1, packed.length + 3, bytes.length]) {
      const content = unpack(Readable.from([bytes.subarray(0, cut), bytes.subarray(cut)]).iterator(), 'f');
      await expect(Readable.from(content).toArray()).rejects.toThrow(/the file goes on/);
    }
  });

  test('a cut, damaged or doubled gzip says so', async () => {
    await expect(unpacked(packed.subarray(0, -3))).rejects.toThrow(/f: the gzip is cut short/);
    await expect(unpacked(Buffer.from(packed).fill(7, packed.length - 8))).rejects.toThrow(/gzip is damaged/);
    await expect(unpacked(gzipSync(packed))).rejects.toThrow(/gzip inside a gzip/);
    await expect(unpacked(Buffer.from('PK\x03\x04'))).rejects.toThrow(/zip archive/);
  });
});
