/*
 * Sweeps of plane rotations over neighbouring rows or columns, applied together so that each entry is loaded and
 * stored once (Van Zee, van de Geijn and Quintana-Ortí 2014).
 *
 * A sweep carries one line through the others. The rotation (c, s) leaves c·carried − s·next in the place of the
 * carried line, and carries c·next + s·carried on. `cs` holds the pairs in the order in which they are applied.
 */
#include "blas/rotation-sweeps.h"

INLINE pair rotate(pair *carried, pair next, pair c, pair s) {
  const pair left_behind = c * *carried - s * next;
  *carried = c * next + s * *carried;
  return left_behind;
}

/* Each vector holds one row of two columns. Several of them hide the latency of the carried row. */
INLINE void sweep_up_column_pairs(int pairs, int count, const double *cs, double *x, int ld) {
  pair carried[4];
  x += count;
  UNROLLED for (int p = 0; p < pairs; p++) carried[p] = (pair){x[2 * p * ld], x[(2 * p + 1) * ld]};
  for (; count > 0; count--, cs += 2, x--) {
    const pair c = splat(cs[0]), s = splat(cs[1]);
    UNROLLED for (int p = 0; p < pairs; p++) {
      double *first = x + 2 * p * ld - 1, *second = first + ld;
      const pair next = (pair)wasm_v128_load64_lane(second, wasm_v128_load64_zero(first), 1);
      const pair left_behind = rotate(&carried[p], next, c, s);
      first[1] = left_behind[0];
      second[1] = left_behind[1];
    }
  }
  UNROLLED for (int p = 0; p < pairs; p++) x[2 * p * ld] = carried[p][0], x[(2 * p + 1) * ld] = carried[p][1];
}

void sweep_rows_(const int *rotations, const double *cs, const int *columns, double *x, const int *ldx) {
  const int count = *rotations, ld = *ldx;
  int left = *columns;
  for (; left >= 8; left -= 8, x += 8 * ld) sweep_up_column_pairs(4, count, cs, x, ld);
  if (left & 4) sweep_up_column_pairs(2, count, cs, x, ld), x += 4 * ld;
  if (left & 2) sweep_up_column_pairs(1, count, cs, x, ld), x += 2 * ld;
  if (!(left & 1)) return;
  double carried = x[count];
  for (int i = count; i > 0; i--, cs += 2) {
    const double next = x[i - 1];
    x[i] = cs[0] * carried - cs[1] * next;
    carried = cs[0] * next + cs[1] * carried;
  }
  x[0] = carried;
}

INLINE void sweep_column_group(int count, const double *cs, int rows, double *x, int step) {
  pair c[4], s[4];
  UNROLLED for (int k = 0; k < count; k++) c[k] = splat(cs[2 * k]), s[k] = splat(cs[2 * k + 1]);
  for (const double *end = x + (rows & ~1); x != end; x += 2) {
    pair carried = load(x);
    UNROLLED for (int k = 0; k < count; k++)
        store(x + k * step, rotate(&carried, load(x + (k + 1) * step), c[k], s[k]));
    store(x + count * step, carried);
  }
  if (!(rows & 1)) return;
  pair carried = splat(*x);
  UNROLLED for (int k = 0; k < count; k++) x[k * step] = rotate(&carried, splat(x[(k + 1) * step]), c[k], s[k])[0];
  x[count * step] = carried[0];
}

void sweep_columns_(const int *rotations, const double *cs, const int *height, double *x, const int *stride) {
  const int rows = *height, step = *stride;
  int left = *rotations;
  if (rows <= 0) return;
  for (; left >= 4; left -= 4, cs += 8, x += 4 * step) sweep_column_group(4, cs, rows, x, step);
  if (left & 2) sweep_column_group(2, cs, rows, x, step), cs += 4, x += 2 * step;
  if (left & 1) sweep_column_group(1, cs, rows, x, step);
}
