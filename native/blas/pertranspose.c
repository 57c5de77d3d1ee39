/* The transpose about the antidiagonal, in tiles of 2×2 entries and bands of columns that stay in the cache. */
#include "blas/simd.h"

enum { BAND = 32 };

void pertranspose_(const int *rows, const int *columns, const double *x, const int *ldx, double *y, const int *ldy) {
  const int m = *rows, n = *columns, from_step = *ldx, to_step = *ldy;
  if (m <= 0 || n <= 0) return;
  /* Entry (i, j) goes to y[−j − i·to_step]. */
  y += n - 1 + (m - 1) * to_step;
  for (int first = 0; first + 2 <= n; first += BAND)
    for (int i = 0; i + 2 <= m; i += 2) {
      const double *from = x + i + first * from_step;
      double *to = y - first - 1 - i * to_step;
      AS_WRITTEN for (int left = smaller(BAND, n - first) / 2; left > 0; left--, from += 2 * from_step, to -= 2) {
        const pair one = load(from), next = load(from + from_step);
        store(to, (pair){next[0], one[0]}), store(to - to_step, (pair){next[1], one[1]});
      }
    }
  AS_WRITTEN for (int j = 0; m & 1 && j < n; j++) y[-j - (m - 1) * to_step] = x[m - 1 + j * from_step];
  AS_WRITTEN for (int i = 0; n & 1 && i < m; i++) y[1 - n - i * to_step] = x[i + (n - 1) * from_step];
}
