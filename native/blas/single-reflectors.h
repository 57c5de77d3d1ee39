/* Reflectors I − τ·v·vᵀ in LAPACK's packed form, applied one by one. The first entry of each v is taken to be 1. */
#pragma once

/* X ← Hᵀ·X, where X is m×n and H is the product of k reflectors. */
void reflect_rows_singly_(const int *m, const int *n, const int *k, const double *v, const int *ldv, const double *tau, double *x,
                          const int *ldx);

/* X ← X·H. */
void reflect_columns_singly_(const int *m, const int *n, const int *k, const double *v, const int *ldv, const double *tau,
                             double *x, const int *ldx);
