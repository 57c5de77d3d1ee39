/* Column-major matrices with indices from 0, and the Fortran routines that this folder calls. */
#pragma once
#include "blas/level3.h"
#include "blas/vector.h"

typedef struct {
  double *data;
  int ld;
} view;

#define AT(matrix, i, j) ((matrix).data[(i) + (j) * (matrix).ld])

/*
 * H − λT under reduction. Transformations act on its rows and columns `first` to `last`, and are accumulated in the
 * first rows of Q and Z. Without T it is a matrix, reduced by similarities that go to Z.
 */
typedef struct {
  view h, t, q, z;
  int first, last, q_rows, z_rows;
} pencil;

/* The transformation that LAPACK's COMPQ or COMPZ asks for: 'N' none, 'I' from the identity, 'V' updated. Gives its rows. */
INLINE int start_transformation(const char *mode, int n, view q) {
  if (is_mode(mode, 'I'))
    for (int j = 0; j < n; j++) rescale(n, 0, &AT(q, 0, j)), AT(q, j, j) = 1;
  return is_mode(mode, 'N') ? 0 : n;
}

INLINE void copy_block(int rows, int columns, const double *from, int ld_from, double *to, int ld_to) {
  for (int j = 0; j < columns; j++) __builtin_memcpy(to + j * ld_to, from + j * ld_from, rows * sizeof *to);
}

INLINE int is_transformation_mode(const char *mode) { return is_mode(mode, 'N') || is_mode(mode, 'I') || is_mode(mode, 'V'); }

double ddot_(const int *n, const double *x, const int *incx, const double *y, const int *incy);
double dnrm2_(const int *n, const double *x, const int *incx);
void dscal_(const int *n, const double *alpha, double *x, const int *incx);
void drot_(const int *n, double *x, const int *incx, double *y, const int *incy, const double *c, const double *s);
void dlartg_(const double *f, const double *g, double *c, double *s, double *r);
void dlarfg_(const int *n, double *alpha, double *x, const int *incx, double *tau);
void dlarf1f_(const char *side, const int *m, const int *n, const double *v, const int *incv, const double *tau, double *c,
              const int *ldc, double *work, int side_length);
double dlapy2_(const double *x, const double *y);
void rotate_to_hessenberg_(const int *n, const int *lo, const int *hi, double *a, double *e, const int *q_rows, double *q,
                           const int *z_rows, double *z);

/* Two shifts: the real numbers re1 and re2, or re1 ± i·im. */
typedef struct {
  double re1, re2, im;
} shift_pair;

/*
 * One implicit QR or QZ step on the unreduced block `lo` to `hi`, of order 3 or more, for each pair of shifts.
 * They belong to (h_scale·H) − λ(t_scale·T).
 */
void chase_bulges(const pencil *p, int lo, int hi, int bulges, const shift_pair *shifts, double h_scale, double t_scale);

/* Splits the Hessenberg block `lo` to `hi` as far as it can. Without `wants_form`, only the eigenvalues are preserved. */
void split_hessenberg(const pencil *p, int wants_form, int lo, int hi);
