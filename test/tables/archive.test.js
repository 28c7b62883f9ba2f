import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { openArchive } from '../../src/tables/archive.js';
import { readXml } from '../../src/tables/xml.js';
import { cp932 } from '../support/site.js';

const bytes = Buffer.from('abc'.repeat(100));
const zip = (...names) => Buffer.from(zipSync(Object.fromEntries(names.map((name) => [name, bytes])), { level: 0 }));
const deflated = () => Buffer.from(zipSync({ a: bytes }));

/** Changes a field of every entry in the zip file's directory. */
function stating(archive, offset, value) {
  for (let at = 0; (at = archive.indexOf('PK\x01\x02', at + 1)) > 0;) archive.writeUInt32LE(value, at + offset);
  return archive;
}
const [FLAGS, CHECKSUM, SIZE] = [8, 16, 24];

describe('a zip file', () => {
  test('gives its files and those of a zip file in it, without what a Mac adds', () => {
    const entries = openArchive(
      zipSync({ 'a\\b.txt': bytes, '__MACOSX/._b.txt': bytes, 'in.zip': zip('c.txt') }),
      'z.zip',
    );
    expect(entries.map((each) => [each.name, bytes.equals(each.bytes())])).toEqual([
      ['a/b.txt', true],
      ['in.zip/c.txt', true],
    ]);
  });

  test('may have names in CP932', () => {
    const text = zip('XXXX.shp')
      .toString('latin1')
      .replaceAll('XXXX', Buffer.from(cp932('地表')).toString('latin1'));
    expect(openArchive(Buffer.from(text, 'latin1'), 'z.zip')[0].name).toBe('地表.shp');
  });

  test.each([
    ['one file too large', () => stating(zip('a'), SIZE, 301e6), /"a" is over the limit of 300 MB/],
    ['too much in all', () => stating(zip('a', 'b', 'c', 'd'), SIZE, 299e6), /over the limit of 1000 MB/],
    [
      'too many files',
      () => zipSync(Object.fromEntries(Array.from({ length: 20_001 }, (_, i) => [i, Buffer.of()])), { level: 0 }),
      /limit of 20000 files/,
    ],
    ['its end missing', () => zip('a').subarray(0, 60), /cannot be opened/],
  ])('with %s is refused before anything is unpacked', (_, make, pattern) =>
    expect(() => openArchive(make(), 'z.zip')).toThrow(pattern),
  );

  test.each([
    ['is larger than it says', SIZE, 10],
    ['is damaged', CHECKSUM, 1],
    ['has a password', FLAGS, 0x80001],
  ])('whose file %s is refused, and not read in part', (_, offset, value) =>
    expect(() => openArchive(stating(deflated(), offset, value), 'z.zip')[0].bytes()).toThrow(/cannot be opened/),
  );
});

describe('XML', () => {
  test('gives each element with its text and line', () => {
    const seen = [];
    readXml('\n<?xml version="1.0"?>\n<g:a><b>1 &amp; <![CDATA[<2>]]></b></g:a>', 'a.xml', {
      close: (path, ...rest) => seen.push([path.join('/'), ...rest]),
    });
    expect(seen).toEqual([
      ['a/b', '1 & <2>', 3],
      ['a', '', 3],
    ]);
  });

  test.each([
    ['entities that expand', '<!DOCTYPE a [<!ENTITY x "xx"><!ENTITY y "&x;&x;">]><a>&y;</a>', /declares entities/],
    ['an entity from a file', '<!DOCTYPE a [<!ENTITY x SYSTEM "other.txt">]><a>&x;</a>', /declares entities/],
    ['deep nesting', '<a>'.repeat(41), /limit of 40/],
    ['its end missing', '<a>\n<b>', /a.xml:2.*cut short/],
  ])('with %s is refused', (_, text, pattern) => expect(() => readXml(text, 'a.xml')).toThrow(pattern));
});
