// An XLSX file is a zip archive of XML parts, which name each other (ECMA-376, part 2).
import { posix } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { crc32 } from 'node:zlib';
import { Parser } from 'htmlparser2';
import { fromBufferPromise, openPromise, type Entry, type ZipFile } from 'yauzl';
import { checkUnpackedSize } from './sheet.ts';

export type Attributes = Partial<Record<string, string>>;

/** Tags come without their namespace, which some writers prefix. */
export interface XmlReader {
  open(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

export interface Link {
  id?: string;
  /** Such as worksheet, styles or sharedStrings. */
  kind: string;
  part: string;
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1);

export class XlsxPackage {
  private readonly zip: ZipFile;
  /** By name in lower case, as names of parts ignore case. */
  private readonly parts = new Map<string, Entry>();

  private constructor(zip: ZipFile) {
    this.zip = zip;
  }

  /** From a path, or from the file's bytes. */
  static async open(source: string | Buffer): Promise<XlsxPackage> {
    const options = { autoClose: false };
    const opened = new XlsxPackage(
      await (typeof source === 'string'
        ? openPromise(source, options)
        : fromBufferPromise(source, options)),
    );
    for await (const entry of opened.zip.eachEntry())
      opened.parts.set(entry.fileName.toLowerCase(), entry);
    return opened;
  }

  close(): void {
    this.zip.close();
  }

  /** As declared. A part that unpacks to another size is refused as it is read. */
  sizeOf(part: string): number {
    return this.entry(part).uncompressedSize;
  }

  /** Feeds a part to `reader`, and yields the count of bytes after each piece. */
  async *scan(part: string, reader: XmlReader): AsyncGenerator<number> {
    const entry = this.entry(part);
    const parser = new Parser(
      {
        onopentag: (name, attributes) => reader.open(local(name), attributes),
        ontext: (text) => reader.text?.(text),
        onclosetag: (name) => reader.close?.(local(name)),
      },
      { xmlMode: true },
    );
    const decoder = new StringDecoder();
    let checksum = 0;
    for await (const piece of (await this.zip.openReadStreamPromise(
      entry,
    )) as AsyncIterable<Buffer>) {
      checksum = crc32(piece, checksum);
      parser.write(decoder.write(piece));
      yield piece.length;
    }
    if (checksum !== entry.crc32) throw new Error(`${part} fails its checksum`);
    parser.end();
  }

  /** For a part whose content is all kept in memory. */
  async read(part: string, reader: XmlReader): Promise<void> {
    checkUnpackedSize(this.sizeOf(part));
    const pieces = this.scan(part, reader);
    while (!(await pieces.next()).done);
  }

  /** The parts that `part` names. The package itself is the part ''. */
  async links(part: string): Promise<Link[]> {
    const { dir, base } = posix.parse(part);
    const links: Link[] = [];
    await this.read(posix.join(dir, '_rels', `${base}.rels`), {
      open(tag, { Id: id, Type = '', Target = '' }) {
        if (tag !== 'Relationship') return;
        const target = Target.startsWith('/') ? Target.slice(1) : posix.join(dir, Target);
        links.push({ id, kind: posix.basename(Type), part: target });
      },
    });
    return links.filter((link) => this.parts.has(link.part.toLowerCase()));
  }

  private entry(part: string): Entry {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) throw new Error(`${part} is missing`);
    return entry;
  }
}
