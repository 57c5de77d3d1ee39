/* The matrix products that C code calls under their Fortran names. */
#pragma once

void dgemm_(const char *transa, const char *transb, const int *m, const int *n, const int *k, const double *alpha,
            const double *a, const int *lda, const double *b, const int *ldb, const double *beta, double *c, const int *ldc,
            int transa_length, int transb_length);

/* It needs no `work`. */
void dlarfb_(const char *side, const char *trans, const char *direct, const char *storev, const int *rows, const int *columns,
             const int *count, const double *v, const int *ldv, const double *t, const int *ldt, double *c, const int *stride,
             double *work, const int *ldwork, int side_length, int trans_length, int direct_length, int storev_length);
