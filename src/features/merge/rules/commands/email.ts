// A reply by e-mail can carry the message that it answers with no mark of quotation. Those words are someone else's.

const SEPARATOR =
  /^-{2,}.{0,30}(orig|oryg|orij|forward|replied|urspr|oorspr|opprinn|oprind|alkuper|eredeti|původ|weitergel|исходн|原始|原邮件|元の|원본).{0,30}--$|^begin forwarded message:$/i;
const HEADER = /^\**(\p{L}[\p{L}\p{M} -]{0,24}?) ?\**[:：]/u;
const FROM = /^(from|von|de|da|van|från|fra|od|от|від|lähettäjä|feladó|kimden|发件人|寄件者|差出人|보낸 ?사람)$/i;
const SUBJECT = /\bre: |\(PR #\d+\)/i;
// GitHub hides the addresses in a reply as `***@***.***`.
const ADDRESS = /[\w*]@[\w*-]+\.[\w*]/;
const DATE = /\d:\d\d|\b20\d\d\b/;
const WROTE =
  /wrote|writes|schrieb|écrit|escribió|escreveu|scritto|schreef|skrev|kirjoitti|napisał|napsal|писал|пишет|写道|작성/i;
const NOTIFICATION = /^\S+ left a comment \([\w.-]+\/[\w.-]+#\d+\)$/;
const FOOTER = /^(reply to this email directly|you are receiving this because)/i;
const FENCE = /^(```|~~~)/;
const LONGEST_SIGN = 400;

/** `From:`, `Sent:` and `Subject:`, in any language. A pasted patch starts alike. */
function startsHeaders(lines: string[]): boolean {
  const end = lines.findIndex((line) => !HEADER.test(line));
  const headers = end < 0 ? lines : lines.slice(0, end);
  const [first = ''] = headers;
  if (headers.length < 2 || headers.some((line) => line.includes('[PATCH'))) return false;
  const isMail = headers.some((line) => SUBJECT.test(line));
  if (FROM.test(HEADER.exec(first)?.[1] ?? '')) return isMail || ADDRESS.test(first) || headers.length > 2;
  return isMail && ADDRESS.test(first);
}

/** How much speaks for "On Monday, someone wrote:", which a client may wrap. Above a marked quote it does no harm. */
function signsOfAttribution(before: string, [line = '', ...after]: string[]): number {
  const next = after.find(Boolean) ?? '';
  if (!/[:：]$/.test(line) || next.startsWith('>') || FENCE.test(next)) return 0;
  const text = ADDRESS.test(before + line) ? `${before} ${line}` : line;
  const signs = [WROTE, DATE, ADDRESS].filter((sign) => sign.test(text)).length;
  return signs > 1 || WROTE.test(line) ? signs : 0;
}

export interface OwnText {
  text: string;
  /** Some of it may still be another's, and there is no telling which. */
  isDoubtful: boolean;
}

/** What stands above the original, if there is one. */
export function withoutOriginal(body: string): OwnText {
  const raw = body.split(/\r\n?|\n/);
  const lines = raw.map((line) => (line.length > LONGEST_SIGN ? '…' : line.trim()));
  let isDoubtful = false;
  let inCode = false;
  for (const [index, line] of lines.entries()) {
    if (FENCE.test(line) && !line.slice(3).includes('```')) inCode = !inCode;
    if (inCode || line === '' || line.startsWith('>')) continue;
    const ahead = lines.slice(index, index + 6);
    const signs = signsOfAttribution(lines[index - 1] ?? '', ahead);
    if (signs > 1 || SEPARATOR.test(line) || NOTIFICATION.test(line) || startsHeaders(ahead)) {
      return { text: raw.slice(0, index).join('\n'), isDoubtful };
    }
    isDoubtful ||= signs > 0 || FOOTER.test(line);
  }
  return { text: raw.join('\n'), isDoubtful };
}
