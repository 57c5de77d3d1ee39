/* Level-2 BLAS in SIMD128. Four columns at a time share the loads and stores of the vector. */
#include "blas/vector.h"
#include "runtime/arena.h"

#define DETACH_ALL(columns, vector)                                                                                    \
  UNROLLED for (int k = 0; k < 4; k++) DETACH(columns[k]);                                                             \
  DETACH(vector)

void add_product(int m, int n, double alpha, const double *a, int lda, const double *x, int incx, double *y) {
  for (; n >= 4; n -= 4, a += 4 * lda, x += 4 * incx) {
    const double *column[4] = {a, a + lda, a + 2 * lda, a + 3 * lda};
    pair factor[4];
    UNROLLED for (int j = 0; j < 4; j++) factor[j] = splat(alpha * x[j * incx]);
    double *sum = y;
#define TERM(j, i) (factor[j] * load(column[j] + i))
#define ADD_TERMS(i) store(sum + i, load(sum + i) + ((TERM(0, i) + TERM(1, i)) + (TERM(2, i) + TERM(3, i))))
    AS_WRITTEN for (const double *end = y + (m & ~3); sum != end; sum += 4) {
      DETACH_ALL(column, sum);
      ADD_TERMS(0), ADD_TERMS(2);
      UNROLLED for (int j = 0; j < 4; j++) column[j] += 4;
    }
    if (m & 2) ADD_TERMS(0);
    if (!(m & 1)) continue;
    const int last = m & 2;
    sum[last] += (factor[0][0] * column[0][last] + factor[1][0] * column[1][last]) +
                 (factor[2][0] * column[2][last] + factor[3][0] * column[3][last]);
  }
  for (; n > 0; n--, a += lda, x += incx) add_multiple(m, alpha * *x, a, y);
}

/* Four columns of A at a time, for all but an odd last row. */
KERNEL add_to_two_columns(int m, const double *a, int lda, const pair x[2][4], double *y, int ldy) {
  const double *column[4] = {a, a + lda, a + 2 * lda, a + 3 * lda};
  double *sum[2] = {y, y + ldy};
  pair weight[2][4];
  UNROLLED for (int k = 0; k < 8; k++) weight[k / 4][k % 4] = x[k / 4][k % 4];
  AS_WRITTEN for (int i = 0; i < m - 1; i += 2) {
    const pair a0 = load(column[0] + i), a1 = load(column[1] + i), a2 = load(column[2] + i), a3 = load(column[3] + i);
    UNROLLED for (int k = 0; k < 2; k++)
      store(sum[k] + i, load(sum[k] + i) + ((weight[k][0] * a0 + weight[k][1] * a1) + (weight[k][2] * a2 + weight[k][3] * a3)));
  }
}

void add_two_products(int m, int n, double alpha, const double *a, int lda, const double *x, int incx, int across, double *y,
                      int ldy) {
  const int whole = n & ~3;
  for (int j = 0; j < whole; j += 4) {
    pair weights[2][4];
    UNROLLED for (int k = 0; k < 8; k++) weights[k / 4][k % 4] = splat(alpha * x[(j + k % 4) * incx + k / 4 * across]);
    add_to_two_columns(m, a + j * lda, lda, weights, y, ldy);
  }
  AS_WRITTEN for (int k = 0; k < 2; k++, x += across, y += ldy) {
    if (m & 1) add_product(1, whole, alpha, a + m - 1, lda, x, incx, y + m - 1);
    add_product(m, n - whole, alpha, a + whole * lda, lda, x + whole * incx, incx, y);
  }
}

void add_transposed_product(int m, int n, double alpha, const double *a, int lda, const double *x, double *y, int incy) {
  for (; n >= 4; n -= 4, a += 4 * lda, y += 4 * incy) {
    const double *column[4] = {a, a + lda, a + 2 * lda, a + 3 * lda}, *along = x;
    pair sums[4] = {0};
    AS_WRITTEN for (const double *end = x + (m & ~3); along != end; along += 4) {
      DETACH_ALL(column, along);
      const pair x0 = load(along), x1 = load(along + 2);
      UNROLLED for (int j = 0; j < 4; j++) sums[j] += x0 * load(column[j]) + x1 * load(column[j] + 2), column[j] += 4;
    }
    UNROLLED for (int j = 0; j < 4; j++) {
      if (m & 2) sums[j] += load(along) * load(column[j]);
      double sum = total(sums[j]);
      if (m & 1) sum += along[m & 2] * column[j][m & 2];
      y[j * incy] += alpha * sum;
    }
  }
  for (; n > 0; n--, a += lda, y += incy) *y += alpha * inner_product(m, a, x);
}

void add_outer_product(int m, int n, double alpha, const double *x, const double *y, int incy, double *a, int lda) {
  for (; n >= 4; n -= 4, a += 4 * lda, y += 4 * incy) {
    double *column[4] = {a, a + lda, a + 2 * lda, a + 3 * lda};
    const double *along = x;
    pair factor[4];
    UNROLLED for (int j = 0; j < 4; j++) factor[j] = splat(alpha * y[j * incy]);
    AS_WRITTEN for (const double *end = x + (m & ~3); along != end; along += 4) {
      DETACH_ALL(column, along);
      const pair x0 = load(along), x1 = load(along + 2);
      UNROLLED for (int j = 0; j < 4; j++) {
        const pair low = load(column[j]) + factor[j] * x0, high = load(column[j] + 2) + factor[j] * x1;
        store(column[j], low), store(column[j] + 2, high), column[j] += 4;
      }
    }
    UNROLLED for (int j = 0; j < 4; j++) {
      if (m & 2) store(column[j], load(column[j]) + factor[j] * load(along));
      if (m & 1) column[j][m & 2] += factor[j][0] * along[m & 2];
    }
  }
  for (; n > 0; n--, a += lda, y += incy) add_multiple(m, alpha * *y, x, a);
}

/* A contiguous copy of a strided vector, which the caller releases. */
static double *gathered(int n, const double *x, int increment) {
  double *copy = arena_allocate(n * sizeof *copy);
  copy_strided(n, x, increment, copy, 1);
  return copy;
}

void dgemv_(const char *trans, const int *rows, const int *cols, const double *alpha, const double *a, const int *lda,
            const double *x, const int *incx, const double *beta, double *y, const int *incy, int trans_length) {
  (void)trans_length;
  const int m = *rows, n = *cols, transposed = is_mode(trans, 'T') || is_mode(trans, 'C');
  const int illegal = !transposed && !is_mode(trans, 'N') ? 1
                      : m < 0                             ? 2
                      : n < 0                             ? 3
                      : *lda < larger(1, m)               ? 6
                      : *incx == 0                        ? 8
                      : *incy == 0                        ? 11
                                                          : 0;
  if (illegal) xerbla_("DGEMV", &illegal, 5);
  if (illegal || m == 0 || n == 0) return;

  const int length = transposed ? n : m;
  double *sum = *incy == 1 ? y : gathered(length, y, *incy);
  rescale(length, *beta, sum);
  if (*alpha != 0 && transposed) {
    double *copy = *incx == 1 ? 0 : gathered(m, x, *incx);
    add_transposed_product(m, n, *alpha, a, *lda, copy ? copy : x, sum, 1);
    if (copy) arena_release(copy);
  } else if (*alpha != 0) {
    add_product(m, n, *alpha, a, *lda, x + first_index(n, *incx), *incx, sum);
  }
  if (*incy == 1) return;
  copy_strided(length, sum, 1, y, *incy);
  arena_release(sum);
}

void dger_(const int *rows, const int *cols, const double *alpha, const double *x, const int *incx, const double *y,
           const int *incy, double *a, const int *lda) {
  const int m = *rows, n = *cols;
  const int illegal = m < 0 ? 1 : n < 0 ? 2 : *incx == 0 ? 5 : *incy == 0 ? 7 : *lda < larger(1, m) ? 9 : 0;
  if (illegal) xerbla_("DGER", &illegal, 4);
  if (illegal || m == 0 || n == 0 || *alpha == 0) return;
  double *copy = *incx == 1 ? 0 : gathered(m, x, *incx);
  add_outer_product(m, n, *alpha, copy ? copy : x, y + first_index(n, *incy), *incy, a, *lda);
  if (copy) arena_release(copy);
}
