#include "blas/packed-tiles.h"

#include "blas/tile.h"

INLINE void accumulate_all(int depth, const double *a, int a_step, const double *b, pair sum[4][2]) {
  tile_operands from = {.a = a, .a_step = a_step, .b = b, .b_step = 4, .b_across = 1};
  const double *end = b + 4 * depth;
  AS_WRITTEN do {
    DETACH(from.a);
    DETACH(from.b);
    accumulate(4, 4, &from, sum);
  } while (from.b != end);
}

INLINE void add_to_tile(int depth, const double *a, int a_step, const double *b, double *c, int ldc) {
  pair sum[4][2];
  double *column[4];
  UNROLLED for (int j = 0; j < 4; j++) {
    column[j] = c + j * ldc;
    DETACH(column[j]);
    sum[j][0] = load(column[j]), sum[j][1] = load(column[j] + 2);
  }
  accumulate_all(depth, a, a_step, b, sum);
  UNROLLED for (int j = 0; j < 4; j++) store(column[j], sum[j][0]), store(column[j] + 2, sum[j][1]);
}

void add_to_tiles(int tiles, int depth, const double *a, const double *b, double *c, int ldc) {
  AS_WRITTEN for (; tiles > 0; tiles--, a += 4 * depth, c += 4) add_to_tile(depth, a, 4, b, c, ldc);
}

void add_multiple_to_tiles(int tiles, int depth, double alpha, const double *a, const double *b, double *c, int ldc) {
  AS_WRITTEN for (; tiles > 0; tiles--, a += 4 * depth, c += 4) {
    pair sum[4][2] = {0};
    accumulate_all(depth, a, 4, b, sum);
    /* This order of the columns gets V8 to schedule the loop above a tenth faster. */
    UNROLLED for (int j = 3; j >= 0; j--)
      UNROLLED for (int i = 0; i < 2; i++) store(c + j * ldc + 2 * i, load(c + j * ldc + 2 * i) + splat(alpha) * sum[j][i]);
  }
}

void add_to_tile_row(int tiles, int depth, const double *a, int lda, const double *b, int panel_length, double *c) {
  AS_WRITTEN for (; tiles > 0; tiles--, b += panel_length, c += 16) add_to_tile(depth, a, lda, b, c, 4);
}
