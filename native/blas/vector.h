/* The unit-stride loops that the level-1 and level-2 routines share. */
#pragma once
#include "blas/simd.h"

/* A plain sum of squares is accurate unless it overflowed, or is so small that its terms may have underflowed. */
INLINE int is_safe_square(double sum) { return sum > 0x1p-900 && sum < 0x1p1020; }

/* The factor for the terms of an unsafe sum of squares that brings it into range. */
INLINE double rescuing_scale(double sum) { return sum < 1 ? 0x1p600 : 0x1p-600; }

/* y += alpha·x */
INLINE void add_multiple(int n, double alpha, const double *x, double *y) {
  const pair factor = splat(alpha);
  AS_WRITTEN for (; n >= 4; n -= 4, x += 4, y += 4) {
    const pair low = load(y) + factor * load(x), high = load(y + 2) + factor * load(x + 2);
    store(y, low), store(y + 2, high);
  }
  if (n & 2) store(y, load(y) + factor * load(x)), x += 2, y += 2;
  if (n & 1) *y += alpha * *x;
}

INLINE double inner_product(int n, const double *x, const double *y) {
  pair sum[4] = {0};
  AS_WRITTEN for (; n >= 8; n -= 8, x += 8, y += 8) {
    UNROLLED for (int k = 0; k < 4; k++) sum[k] += load(x + 2 * k) * load(y + 2 * k);
  }
  if (n & 4) sum[0] += load(x) * load(y), sum[1] += load(x + 2) * load(y + 2), x += 4, y += 4;
  if (n & 2) sum[2] += load(x) * load(y), x += 2, y += 2;
  const double result = total((sum[0] + sum[1]) + (sum[2] + sum[3]));
  return n & 1 ? result + *x * *y : result;
}

/* x *= alpha */
INLINE void multiply(int n, double alpha, double *x) {
  const pair factor = splat(alpha);
  AS_WRITTEN for (; n >= 4; n -= 4, x += 4) store(x, factor * load(x)), store(x + 2, factor * load(x + 2));
  if (n & 2) store(x, factor * load(x)), x += 2;
  if (n & 1) *x *= alpha;
}

/* x *= alpha·factors, entry by entry. */
INLINE void multiply_entries(int n, double alpha, const double *factors, double *x) {
  AS_WRITTEN for (; n >= 2; n -= 2, x += 2, factors += 2) store(x, splat(alpha) * load(factors) * load(x));
  if (n & 1) *x *= alpha * *factors;
}

/* y = beta·y, where a zero beta also clears what was never set. */
INLINE void rescale(int n, double beta, double *y) {
  if (beta == 0) __builtin_memset(y, 0, n * sizeof *y);
  else if (beta != 1) multiply(n, beta, y);
}

INLINE void copy_strided(int n, const double *x, int incx, double *y, int incy) {
  x += first_index(n, incx), y += first_index(n, incy);
  AS_WRITTEN for (; n > 0; n--, x += incx, y += incy) *y = *x;
}

/* Level 2, in level2.c. A is m×n. The vectors along its columns are contiguous, and the others start at their first entry. */

/* y += alpha·A·x */
void add_product(int m, int n, double alpha, const double *a, int lda, const double *x, int incx, double *y);
/* The same for two vectors x, `across` apart, in one pass over A. */
void add_two_products(int m, int n, double alpha, const double *a, int lda, const double *x, int incx, int across, double *y,
                      int ldy);
/* y += alpha·Aᵀ·x */
void add_transposed_product(int m, int n, double alpha, const double *a, int lda, const double *x, double *y, int incy);
/* A += alpha·x·yᵀ */
void add_outer_product(int m, int n, double alpha, const double *x, const double *y, int incy, double *a, int lda);
