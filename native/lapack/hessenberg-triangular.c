/*
 * The Hessenberg-triangular reduction of Moler and Stewart (1973). All rotations that clear one column are found
 * first and then applied as sweeps, so that no matrix is walked along its rows.
 */
#include "lapack/views.h"
#include "runtime/arena.h"

enum { GROUP = 8 };

static void sweep_rows(int count, const double *cs, int columns, view x, int top, int left) {
  sweep_rows_(&count, cs, &columns, &AT(x, top, left), &x.ld);
}

static void sweep_leftwards(int count, const double *cs, int top, int rows, view x, int column) {
  const int stride = -x.ld;
  if (rows > 0) sweep_columns_(&count, cs, &rows, &AT(x, top, column), &stride);
}

/* Clears the subdiagonal of T in columns `bottom` − 1 down to `top`, and records the rotations. */
static void restore_triangle(const pencil *p, int top, int bottom, double *cs) {
  const view t = p->t;
  for (int right = bottom; right > top; right -= GROUP, cs += 2 * GROUP) {
    const int count = smaller(GROUP, right - top), left = right - count;
    for (int k = 0, j = right; k < count; k++, j--) {
      double c, s;
      dlartg_(&AT(t, j, j), &AT(t, j, j - 1), &c, &s, &AT(t, j, j));
      AT(t, j, j - 1) = 0;
      AS_WRITTEN for (int i = left + 1; i < j; i++) {
        const double x = AT(t, i, j), y = AT(t, i, j - 1);
        AT(t, i, j) = c * x + s * y, AT(t, i, j - 1) = c * y - s * x;
      }
      cs[2 * k] = c, cs[2 * k + 1] = -s;
    }
    sweep_leftwards(count, cs, p->first, left + 1 - p->first, t, right);
  }
}

void reduce_to_hessenberg_triangular(const pencil *p, int lo, int hi) {
  double *cs = arena_allocate(2 * (hi - lo + 1) * sizeof *cs);
  for (int j = lo; j < hi - 1; j++) {
    const int top = j + 1;
    int bottom = hi;
    while (bottom > top && AT(p->h, bottom, j) == 0) bottom--;
    const int count = bottom - top;
    if (count == 0) continue;
    for (int k = 0, i = bottom; k < count; k++, i--) {
      dlartg_(&AT(p->h, i - 1, j), &AT(p->h, i, j), &cs[2 * k], &cs[2 * k + 1], &AT(p->h, i - 1, j));
      AT(p->h, i, j) = 0;
    }
    sweep_rows(count, cs, p->last - j, p->h, top, top);
    for (int left = top; left <= p->last; left += GROUP) {
      const int skipped = larger(0, bottom - left - GROUP);
      sweep_rows(count - skipped, cs + 2 * skipped, smaller(GROUP, p->last + 1 - left), p->t, top, left);
    }
    sweep_leftwards(count, cs, 0, p->q_rows, p->q, bottom);

    restore_triangle(p, top, bottom, cs);
    sweep_leftwards(count, cs, p->first, hi + 1 - p->first, p->h, bottom);
    sweep_leftwards(count, cs, 0, p->z_rows, p->z, bottom);
  }
  arena_release(cs);
}

static void reduce_given(const pencil *p, int lo, int hi) {
  for (int j = 0; j < p->last; j++) rescale(p->last - j, 0, &AT(p->t, j + 1, j));
  reduce_to_hessenberg_triangular(p, lo, hi);
}

/* The Fortran interface is in `model_forms`. */
void rotate_to_hessenberg_(const int *n, double *a, const int *lda, double *e, const int *lde, const int *q_rows, double *q,
                           const int *ldq, const int *z_rows, double *z, const int *ldz) {
  reduce_given(&(pencil){{a, *lda}, {e, *lde}, {q, *ldq}, {z, *ldz}, 0, *n - 1, *q_rows, *z_rows}, 0, *n - 1);
}

#define PARAMETERS                                                                                                     \
  const char *compq, const char *compz, const int *n, const int *ilo, const int *ihi, double *a, const int *lda,       \
      double *b, const int *ldb, double *q, const int *ldq, double *z, const int *ldz

void dgghrd_(PARAMETERS, int *info, int compq_length, int compz_length) {
  (void)compq_length, (void)compz_length;
  const int least = larger(1, *n);
  const int illegal = !is_transformation_mode(compq)                  ? 1
                      : !is_transformation_mode(compz)                ? 2
                      : *n < 0                                        ? 3
                      : *ilo < 1                                      ? 4
                      : *ihi > *n || *ihi < *ilo - 1                  ? 5
                      : *lda < least                                  ? 7
                      : *ldb < least                                  ? 9
                      : *ldq < (is_mode(compq, 'N') ? 1 : least)      ? 11
                      : *ldz < (is_mode(compz, 'N') ? 1 : least)      ? 13
                                                                      : 0;
  *info = -illegal;
  if (illegal) xerbla_("DGGHRD", &illegal, 6);
  pencil p = {.h = {a, *lda}, .t = {b, *ldb}, .q = {q, *ldq}, .z = {z, *ldz}, .last = *n - 1};
  p.q_rows = start_transformation(compq, *n, p.q), p.z_rows = start_transformation(compz, *n, p.z);
  reduce_given(&p, *ilo - 1, *ihi - 1);
}

void dgghd3_(PARAMETERS, double *work, const int *lwork, int *info, int compq_length, int compz_length) {
  *info = 0;
  if (*lwork != -1) dgghrd_(compq, compz, n, ilo, ihi, a, lda, b, ldb, q, ldq, z, ldz, info, compq_length, compz_length);
  *work = 1;
}
