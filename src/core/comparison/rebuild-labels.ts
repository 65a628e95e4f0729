import { type Comparison, KERNELS, type Kernel } from './types.ts';

export type Rebuilds = Pick<Comparison, 'rebuildCountByKernel' | 'rebuildsStdenv' | 'rebuildsNixosTests'>;

/** Inclusive bounds; `1` and `501+` overlap others. */
const BUCKETS: Record<string, [number, number]> = {
  '0': [0, 0],
  '1': [1, 1],
  '1-10': [1, 10],
  '11-100': [11, 100],
  '101-500': [101, 500],
  '501-1000': [501, 1000],
  '501+': [501, Infinity],
  '1001-2500': [1001, 2500],
  '2501-5000': [2501, 5000],
  '5001+': [5001, Infinity],
};

export const NIXOS_TESTS = ['nixosTests.simple-container', 'nixosTests.simple-vm'];
export const NIXOS_TESTS_LABEL = '10.rebuild-nixos-tests';

export function stdenvLabel(kernel: Kernel): string {
  return `10.rebuild-${kernel}-stdenv`;
}

export function byKernel<T>(value: (kernel: Kernel) => T): Record<Kernel, T> {
  return { linux: value('linux'), darwin: value('darwin') };
}

export function rebuildLabels(rebuilds: Rebuilds): Record<string, boolean> {
  const labels: Record<string, boolean> = {};
  for (const kernel of KERNELS) {
    const count = rebuilds.rebuildCountByKernel[kernel];
    for (const [bucket, [least, most]] of Object.entries(BUCKETS)) {
      labels[`10.rebuild-${kernel}: ${bucket}`] = count >= least && count <= most;
    }
    labels[stdenvLabel(kernel)] = rebuilds.rebuildsStdenv[kernel];
  }
  labels[NIXOS_TESTS_LABEL] = rebuilds.rebuildsNixosTests;
  return labels;
}
