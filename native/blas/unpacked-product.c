/* Matrix products that are too small or too thin to repay OpenBLAS's packing. */
#include "blas/unpacked-product.h"

#include "blas/tile.h"

void add_unpacked_product(int m, int n, int k, double alpha, const double *a, int lda, const double *b, int b_step,
                          int b_across, int add, double *c, int ldc) {
  EACH_TILE(n, j, cols, EACH_TILE(m, i, rows, {
    const tile_operands from = {.a = a + i, .a_step = lda, .b = b + j * b_across, .b_step = b_step, .b_across = b_across};
    multiply_tile(rows, cols, k, alpha, from, add, c + i + j * ldc, ldc);
  }))
}

/* A block of inner products, with both operands read along their columns. */
INLINE void inner_product_tile(int rows, int cols, int k, double alpha, const double *a, int lda, const double *b, int ldb,
                               int add, double *c, int ldc) {
  pair sum[2][4] = {0};
  AS_WRITTEN for (int left = k; left >= 2; left -= 2, a += 2, b += 2) {
    UNROLLED for (int i = 0; i < rows; i++) {
      UNROLLED for (int j = 0; j < cols; j++) sum[j][i] += load(a + i * lda) * load(b + j * ldb);
    }
  }
  UNROLLED for (int j = 0; j < cols; j++) {
    UNROLLED for (int i = 0; i < rows; i++) {
      const double product = alpha * (k & 1 ? total(sum[j][i]) + a[i * lda] * b[j * ldb] : total(sum[j][i]));
      c[i + j * ldc] = add ? c[i + j * ldc] + product : product;
    }
  }
}

void add_unpacked_transposed_product(int m, int n, int k, double alpha, const double *a, int lda, const double *b, int ldb,
                                     int add, double *c, int ldc) {
  EACH_TILE(m, i, rows, {
    int j = 0;
    for (; j + 2 <= n; j += 2) inner_product_tile(rows, 2, k, alpha, a + i * lda, lda, b + j * ldb, ldb, add, c + i + j * ldc, ldc);
    if (j < n) inner_product_tile(rows, 1, k, alpha, a + i * lda, lda, b + j * ldb, ldb, add, c + i + j * ldc, ldc);
  })
}
