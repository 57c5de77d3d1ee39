/* The register tile of every matrix product: up to 4×4 entries of C, in eight of the sixteen vector registers. */
#pragma once
#include "blas/simd.h"

/* Entry (i, l) of A is a[i + l·a_step], and entry (l, j) of B is b[l·b_step + j·b_across]. */
typedef struct {
  const double *a;
  int a_step;
  const double *b;
  int b_step, b_across;
} tile_operands;

INLINE void accumulate(int rows, int cols, tile_operands *from, pair sum[4][2]) {
  const pair top = rows > 1 ? load(from->a) : splat(*from->a), bottom = rows > 2 ? load(from->a + 2) : top;
  UNROLLED for (int j = 0; j < cols; j++) {
    const pair factor = splat(from->b[j * from->b_across]);
    sum[j][0] += top * factor;
    if (rows > 2) sum[j][1] += bottom * factor;
  }
  from->a += from->a_step, from->b += from->b_step;
}

/* C = alpha·A·B, plus C itself if `add`. `rows` and `cols` are constants: 4, 2 or 1. */
INLINE void multiply_tile(int rows, int cols, int depth, double alpha, tile_operands from, int add, double *c, int ldc) {
  pair sum[4][2] = {0};
  AS_WRITTEN for (; depth > 0; depth--) accumulate(rows, cols, &from, sum);
  const pair factor = splat(alpha);
  UNROLLED for (int j = 0; j < cols; j++, c += ldc) {
    if (rows == 1) *c = add ? *c + alpha * sum[j][0][0] : alpha * sum[j][0][0];
    UNROLLED for (int i = 0; i < rows / 2; i++) store(c + 2 * i, add ? load(c + 2 * i) + factor * sum[j][i] : factor * sum[j][i]);
  }
}

/* Runs the statement for each tile of a range, with its constant `width` and its `start`: fours, then a two and a one. */
#define EACH_TILE(count, start, width, ...)                                                                            \
  {                                                                                                                    \
    int start = 0;                                                                                                     \
    for (const int width = 4; start + 4 <= count; start += 4) __VA_ARGS__;                                             \
    if (count & 2) {                                                                                                   \
      const int width = 2;                                                                                             \
      __VA_ARGS__;                                                                                                     \
      start += 2;                                                                                                      \
    }                                                                                                                  \
    if (count & 1) {                                                                                                   \
      const int width = 1;                                                                                             \
      __VA_ARGS__;                                                                                                     \
    }                                                                                                                  \
  }
