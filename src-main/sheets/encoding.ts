import chardet from 'chardet';
import iconv from 'iconv-lite';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { plainText, unicodeForm } from '../files/text.ts';
import { isKnownWord } from './vocabulary.ts';

interface CodePage {
  name: string;
  /** What a word in this code page looks like, once its ASCII is set aside. */
  word: RegExp;
  /** The first bytes of a double-byte code page's everyday characters, as against its rare ones. */
  everyday?: [number, number];
}

const CYRILLIC = /^(?:[А-ЯЁІЇЄ]*[а-яёіїє]*)$/u;
const JAPANESE = /^[\p{sc=Han}\u3040-\u30ff]+$/u;
const CHINESE = /^\p{sc=Han}+$/u;
const CODE_PAGES: CodePage[] = [
  { name: 'windows-1251', word: CYRILLIC },
  { name: 'shift_jis', word: JAPANESE, everyday: [0x81, 0x98] },
  { name: 'euc-kr', word: /^\p{sc=Hangul}+$/u, everyday: [0xb0, 0xc8] },
  { name: 'gb18030', word: CHINESE, everyday: [0xb0, 0xd7] },
  { name: 'big5', word: CHINESE, everyday: [0xa4, 0xc6] },
  { name: 'euc-jp', word: JAPANESE, everyday: [0xa1, 0xcf] },
  { name: 'koi8-r', word: CYRILLIC },
  { name: 'cp866', word: CYRILLIC },
];
const LATIN_PAGES = ['windows-1252', 'windows-1250', 'windows-1254'];
const SAMPLE_BYTES = 2 ** 20;

/** Each different cell that is not ASCII. Among all the digits, a detector would find no language. */
function foreignCells(bytes: Buffer): Buffer {
  const cells = bytes.toString('latin1', 0, SAMPLE_BYTES).split(/[\r\n\t,;"]+/);
  const foreign = new Set(cells.filter((cell) => /[\x80-\xff]/.test(cell)));
  return Buffer.from([...foreign].slice(0, 500).join('\n').slice(0, 20_000), 'latin1');
}

const knownWords = (text: string): number =>
  (text.match(/\p{L}+/gu) ?? []).filter((word) => /\P{ASCII}/u.test(word) && isKnownWord(word))
    .length;

/** The share of the text outside ASCII that makes likely words of the code page's script. */
function likelihood(text: string, { name, word, everyday }: CodePage): number {
  const isEveryday = (letter: string): boolean => {
    const [first, second] = iconv.encode(letter, name);
    if (!everyday) return true;
    return (
      first >= everyday[0] && first <= everyday[1] && (second > 0xa0 || !/^(?:gb|euc)/.test(name))
    );
  };
  // An accent inside a Latin word would decode to a lone foreign letter, beside ASCII ones.
  // In a single-byte page two accents would too, as in the Polish "wartość".
  const runs = everyday ? /\P{ASCII}{2,}/gu : /(?<!\p{L})\P{ASCII}{2,}(?!\p{L})/gu;
  const words = (text.match(runs) ?? []).flatMap((run) => run.match(/\p{L}+/gu) ?? []);
  const likely = words.filter((letters) => word.test(letters)).flatMap((letters) => [...letters]);
  const all = text.match(/[^\p{ASCII}\p{P}\p{Z}]/gu) ?? [];
  return text.includes('\uFFFD') ? 0 : likely.filter(isEveryday).length / (all.length || 1);
}

/** A few headings are too little for chardet alone, so known headings and likely words count too. */
function findCodePage(sample: Buffer): { name: string; isSure: boolean } {
  const detected = chardet.analyse(sample);
  const confidence = (page: string): number =>
    (detected.find(({ name }) => name.toLowerCase() === page)?.confidence ?? 0) / 100;
  const latin = LATIN_PAGES.map((name, i) => {
    const known = knownWords(iconv.decode(sample, name));
    return { name, known, score: known + (i === 0 ? 0.6 : 0) };
  });
  const others = CODE_PAGES.map((page) => {
    const text = iconv.decode(sample, page.name);
    const [known, likely] = [knownWords(text), likelihood(text, page)];
    return { name: page.name, known, score: known + likely * (1 + confidence(page.name) / 2) };
  });
  const [{ name, known }] = [...latin, ...others].sort((a, b) => b.score - a.score);
  const hasLoneAccents = !/[\x80-\xff]{3}/.test(sample.toString('latin1'));
  return { name, isSure: known > 0 || (name === LATIN_PAGES[0] && hasLoneAccents) };
}

/** The text of a table in any form of Unicode or any code page. `given` overrides the guess. */
export function decodeTable(
  bytes: Uint8Array,
  given?: string,
): { text: string; encoding: string; warnings: string[] } {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (given !== undefined && !(iconv.encodingExists(given) as boolean)) {
    const message = `${quoted(given)} is not known. Use a name such as utf-8, shift_jis, gbk, big5, euc-kr or windows-1251`;
    throw new InputError('encoding', message);
  }
  const stated = given ?? unicodeForm(bytes);
  const { name, isSure } =
    stated === undefined ? findCodePage(foreignCells(buffer)) : { name: stated, isSure: true };
  const text = plainText(iconv.decode(buffer, name));
  const advice = 'If the names look wrong, set --encoding.';
  const warnings = isSure
    ? []
    : [`The file does not say its encoding, and was read as ${name}. ${advice}`];
  if (text.includes('\uFFFD'))
    warnings.push(`Some characters are not valid in the encoding ${name}. ${advice}`);
  return { text, encoding: name, warnings };
}
