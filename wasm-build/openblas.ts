/**
 * OpenBLAS's level-3 drivers and packing routines. Its Makefile does not cross-build for WebAssembly, so each file is
 * compiled directly, once for each variant. The kernels are ours, in native/blas.
 */
import { join } from 'node:path';
import { PROJECT_ROOT, readText } from './cache.js';
import { type Compiled, compileC } from './compile.js';

type Variant = [symbol: string, file: string, ...macros: (string | false)[]];

const [SIDES, TRIANGLES, TRANSPOSES, DIAGONALS] = ['LR', 'UL', 'NT', 'UN'].map((letters) => [...letters]);

/** Each choice of one letter from each list. */
const combinations = (...lists: string[][]): string[] =>
  lists.reduce((words, letters) => words.flatMap((word) => letters.map((letter) => word + letter)), ['']);

function triangularVariants(name: 'trmm' | 'trsm'): Variant[] {
  const drivers = combinations(SIDES, TRANSPOSES, TRIANGLES, DIAGONALS).map((word): Variant => {
    const [side, transpose, triangle, diagonal] = word;
    const macros = [transpose === 'T' && 'TRANSA', triangle === 'U' && 'UPPER', diagonal === 'U' && 'UNIT'];
    return [`d${name}_${word}`, `driver/level3/${name}_${side}.c`, ...macros];
  });
  const copies = packingNames().map((word): Variant => [
    `d${name}_i${word}copy`,
    `kernel/generic/${name}_${word.slice(0, 2)}copy_4.c`,
    word[2] === 'u' && 'UNIT',
  ]);
  return [[`openblas_d${name}`, 'interface/trsm.c', name === 'trmm' && 'TRMM'], ...drivers, ...copies];
}

const packingNames = (): string[] => combinations(TRIANGLES, TRANSPOSES, DIAGONALS).map((word) => word.toLowerCase());

function rankUpdateVariants(name: 'syrk' | 'syr2k'): Variant[] {
  return [
    [`openblas_d${name}`, `interface/${name}.c`],
    ...TRIANGLES.map((word): Variant => [
      `d${name}_kernel_${word}`,
      `driver/level3/${name}_kernel.c`,
      word === 'L' && 'LOWER',
    ]),
    ...combinations(TRIANGLES, TRANSPOSES).map((word): Variant => [
      `d${name}_${word}`,
      `driver/level3/${name}_k.c`,
      word[0] === 'L' && 'LOWER',
      word[1] === 'T' && 'TRANS',
    ]),
  ];
}

const VARIANTS: Variant[] = [
  ['openblas_dgemm', 'interface/gemm.c'],
  ...combinations(TRANSPOSES, TRANSPOSES).map((word): Variant => [
    `dgemm_${word.toLowerCase()}`,
    'driver/level3/gemm.c',
    word,
  ]),
  ['dgemm_oncopy', 'kernel/generic/gemm_ncopy_4.c'],
  ['dgemm_otcopy', 'kernel/generic/gemm_tcopy_4.c'],
  ['openblas_dsymm', 'interface/symm.c'],
  ...combinations(SIDES, TRIANGLES).map((word): Variant => [
    `dsymm_${word}`,
    'driver/level3/symm_k.c',
    'NN',
    word[0] === 'R' && 'RSIDE',
    word[1] === 'L' && 'LOWER',
  ]),
  ['dsymm_iutcopy', 'kernel/generic/symm_ucopy_4.c'],
  ['dsymm_iltcopy', 'kernel/generic/symm_lcopy_4.c'],
  ...rankUpdateVariants('syrk'),
  ...rankUpdateVariants('syr2k'),
  ...triangularVariants('trmm'),
  ...triangularVariants('trsm'),
  ...combinations(SIDES, TRANSPOSES).map((word): Variant => [
    `dtrsm_kernel_${word}`,
    `kernel/generic/trsm_kernel_${word}.c`,
  ]),
];

/** The tiles are square, so both operands are packed by the same routines. */
const RENAMES = [
  'xerbla_=openblas_xerbla',
  ...['dsymm_out', 'dsymm_olt', ...packingNames().flatMap((word) => [`dtrmm_o${word}`, `dtrsm_o${word}`])].map(
    (outer) => `${outer}copy=${outer.replace('_o', '_i')}copy`,
  ),
];

export function openblasUnits(root: string): Promise<Compiled[]> {
  const configuration = join(PROJECT_ROOT, 'native/blas/openblas');
  const headers = [readText(join(configuration, 'config.h'))];
  return Promise.all(
    VARIANTS.map(([symbol, file, ...chosen]) => {
      const macros = ['DOUBLE', `NAME=${symbol}`, `CNAME=${symbol}`, ...RENAMES, ...chosen.filter(Boolean)];
      // These files only move data and steer, so vectorizing and unrolling them would add size and no speed.
      const flags = ['-w', '-fno-vectorize', '-fno-unroll-loops', ...macros.map((macro) => `-D${macro}`)];
      return compileC(`${file} as ${symbol}`, join(root, file), flags, [configuration, root], headers);
    }),
  );
}
