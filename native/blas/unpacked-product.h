#pragma once

/* C = alpha·A·B, plus C itself if `add`. Entry (l, j) of B is b[l·b_step + j·b_across]. */
void add_unpacked_product(int m, int n, int k, double alpha, const double *a, int lda, const double *b, int b_step,
                          int b_across, int add, double *c, int ldc);

/* C = alpha·Aᵀ·B, plus C itself if `add`. */
void add_unpacked_transposed_product(int m, int n, int k, double alpha, const double *a, int lda, const double *b, int ldb,
                                     int add, double *c, int ldc);
