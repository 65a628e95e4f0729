import { buffer } from 'node:stream/consumers';
import type { Entry, ZipFile } from 'yauzl';

const MOST_ENTRIES = 1000;

function contentOf(zip: ZipFile, entry: Entry): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    zip.openReadStream(entry, (error, stream): void => (error ? reject(error) : resolve(buffer(stream))));
  });
}

function entriesOf(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    zip.on('entry', (entry: Entry): void => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on('end', (): void => resolve(entries)).on('error', reject);
    zip.readEntry();
  });
}

/** The named files of an archive, in memory. yauzl stops a file that outgrows the size it declared. */
export async function unzip(archive: Buffer, names: readonly string[], limit: number): Promise<Map<string, Buffer>> {
  const { default: yauzl } = await import('yauzl');
  const zip = await new Promise<ZipFile>((resolve, reject) => {
    yauzl.fromBuffer(archive, { lazyEntries: true }, (error, opened): void =>
      error ? reject(error) : resolve(opened),
    );
  });
  if (zip.entryCount > MOST_ENTRIES) throw new Error(`it holds more than ${MOST_ENTRIES} files`);
  const wanted = (await entriesOf(zip)).filter(({ fileName }) => names.includes(fileName));
  if (wanted.reduce((size, entry) => size + entry.uncompressedSize, 0) > limit) {
    throw new Error(`it unpacks to more than ${limit / 2 ** 20} MiB`);
  }
  const files = new Map<string, Buffer>();
  for (const entry of wanted) {
    if (files.has(entry.fileName)) throw new Error(`it holds ${entry.fileName} twice`);
    files.set(entry.fileName, await contentOf(zip, entry));
  }
  return files;
}
