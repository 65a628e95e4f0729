import { setFlagsFromString } from 'node:v8';

/**
 * The shared files are parsed first and kept, from which V8 concludes that all syntax trees live long. It then puts
 * each package's tree among the old objects, where it keeps the whole evaluation from being collected young.
 */
export function favourShortLivedObjects(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
}
