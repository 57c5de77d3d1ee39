/* The kernels that OpenBLAS's level-3 drivers call, on operands that it has packed into panels four wide. */
#include "blas/packed-tiles.h"
#include "blas/tile.h"
#include "blas/vector.h"

INLINE tile_operands packed(int rows, int cols, const double *a, const double *b, int skipped) {
  return (tile_operands){.a = a + skipped * rows, .a_step = rows, .b = b + skipped * cols, .b_step = cols, .b_across = 1};
}

int dgemm_kernel(long m, long n, long k, double alpha, const double *a, const double *b, double *c, long ldc) {
  EACH_TILE(n, j, cols, {
    const int whole = cols == 4 && k > 0 ? m & ~3 : 0, rest = cols == 4 ? m & 3 : m;
    add_multiple_to_tiles(whole / 4, k, alpha, a, b + j * k, c + j * ldc, ldc);
    EACH_TILE(rest, i, rows, {
      multiply_tile(rows, cols, k, alpha, packed(rows, cols, a + (whole + i) * k, b + j * k, 0), 1, c + whole + i + j * ldc, ldc);
    })
  })
  return 0;
}

/* C = alpha·A·B with a triangular factor, whose diagonal starts at `offset`. Its zeros come before or after it. */
static int triangular_kernel(int on_left, int zeros_first, long m, long n, long k, double alpha, const double *a,
                             const double *b, double *c, long ldc, long offset) {
  EACH_TILE(n, j, cols, EACH_TILE(m, i, rows, {
    const int diagonal = on_left ? offset + i : j - offset;
    const int start = zeros_first ? diagonal : 0, end = zeros_first ? k : diagonal + (on_left ? rows : cols);
    multiply_tile(rows, cols, end - start, alpha, packed(rows, cols, a + i * k, b + j * k, start), 0, c + i + j * ldc, ldc);
  }))
  return 0;
}

#define TRIANGULAR_KERNEL(name, on_left, zeros_first)                                                                  \
  int name(long m, long n, long k, double alpha, const double *a, const double *b, double *c, long ldc, long offset) { \
    return triangular_kernel(on_left, zeros_first, m, n, k, alpha, a, b, c, ldc, offset);                              \
  }

TRIANGULAR_KERNEL(dtrmm_kernel_LN, 1, 1)
TRIANGULAR_KERNEL(dtrmm_kernel_LT, 1, 0)
TRIANGULAR_KERNEL(dtrmm_kernel_RN, 0, 0)
TRIANGULAR_KERNEL(dtrmm_kernel_RT, 0, 1)

/* OpenBLAS gives all of its scaling kernels the same ten parameters. */
#pragma clang diagnostic ignored "-Wunused-parameter"

int dgemm_beta(long m, long n, long k, double beta, double *a, long lda, double *b, long ldb, double *c, long ldc) {
  for (; n > 0; n--, c += ldc) rescale(m, beta, c);
  return 0;
}

/* The drivers scale only contiguous columns. */
int dscal_k(long n, long m, long k, double beta, double *x, long incx, double *y, long incy, double *z, long flag) {
  rescale(n, beta, x);
  return 0;
}
