/*
 * Householder's reduction to Hessenberg form with one pass over the matrix for each reflector: the pass that applies
 * one of them also forms the products with the next (Van Zee, van de Geijn, Quintana-Ortí and Elizondo 2012).
 */
#include "lapack/views.h"
#include "runtime/arena.h"

/* A reflector with fewer entries, or one that leaves most of the rows alone, is applied by itself. */
enum { SHORTEST_FUSED = 12 };

/* The change A − p·vᵀ − v·qᵀ that a reflector makes, or before that the products p = A·v and q = Aᵀ·v. */
typedef struct {
  double *v, *p, *q;
} update;

/* Changes `width` columns from j on, and adds them to the next products. Both v are zero above the row `top`. */
INLINE void pass_columns(int width, view a, int j, int top, int rows, update due, update next) {
  double *column = &AT(a, 0, j);
  pair of_p[2], of_v[2], weight[2], dot[2] = {0};
  UNROLLED for (int k = 0; k < width; k++) of_p[k] = splat(due.v[j + k]), of_v[k] = splat(due.q[j + k]), weight[k] = splat(next.v[j + k]);
  int i = 0;
  AS_WRITTEN for (; i + 2 <= top; i += 2) {
    const pair p = load(due.p + i);
    pair sum = load(next.p + i);
    UNROLLED for (int k = 0; k < width; k++) {
      const pair x = load(column + k * a.ld + i) - p * of_p[k];
      store(column + k * a.ld + i, x), sum += x * weight[k];
    }
    store(next.p + i, sum);
  }
  AS_WRITTEN for (; i + 2 <= rows; i += 2) {
    const pair p = load(due.p + i), v = load(due.v + i), following = load(next.v + i);
    pair sum = load(next.p + i);
    UNROLLED for (int k = 0; k < width; k++) {
      const pair x = load(column + k * a.ld + i) - (p * of_p[k] + v * of_v[k]);
      store(column + k * a.ld + i, x), sum += x * weight[k], dot[k] += x * following;
    }
    store(next.p + i, sum);
  }
  UNROLLED for (int k = 0; k < width; k++) {
    next.q[j + k] = total(dot[k]);
    if (i == rows) continue;
    const double x = column[k * a.ld + i] -= due.p[i] * of_p[k][0] + due.v[i] * of_v[k][0];
    next.p[i] += x * weight[k][0], next.q[j + k] += x * next.v[i];
  }
}

/* Changes columns `left` to `right`, where v is zero above the row `top`. */
static void apply_update(view a, int left, int right, int top, int rows, update due) {
  add_outer_product(rows, right + 1 - left, -1, due.p, due.v + left, 1, &AT(a, 0, left), a.ld);
  add_outer_product(rows - top, right + 1 - left, -1, due.v + top, due.q + left, 1, &AT(a, top, left), a.ld);
}

static void reduce_to_hessenberg(view a, int n, int lo, int hi, double *tau) {
  const int rows = hi + 1, one = 1;
  double *storage = arena_allocate(6 * n * sizeof *storage);
  update due = {storage, storage + n, storage + 2 * n}, next = {storage + 3 * n, storage + 4 * n, storage + 5 * n};
  int is_due = 0;
  for (int j = lo; j < hi; j++) {
    const int length = hi - j;
    double *v = &AT(a, j + 1, j);
    if (is_due) apply_update(a, j, j, j, rows, due);
    dlarfg_(&length, v, v + (length > 1), &one, &tau[j]);
    int used = tau[j] == 0 ? 0 : length;
    while (used > 1 && v[used - 1] == 0) used--;
    if (used < SHORTEST_FUSED || 2 * used < length) {
      if (is_due) apply_update(a, j + 1, n - 1, j, rows, due);
      is_due = 0;
      dlarf1f_("R", &rows, &used, v, &one, &tau[j], &AT(a, 0, j + 1), &a.ld, next.p, 1);
      dlarf1f_("L", &used, &(int){n - 1 - j}, v, &one, &tau[j], &AT(a, j + 1, j + 1), &a.ld, next.p, 1);
      continue;
    }
    if (!is_due) rescale(3 * n, 0, due.v);
    rescale(2 * n, 0, next.v);
    __builtin_memcpy(next.v + j + 1, v, length * sizeof *v), next.v[j + 1] = 1;
    int k = j + 1;
    for (; k + 2 <= n; k += 2) pass_columns(2, a, k, j, rows, due, next);
    if (k < n) pass_columns(1, a, k, j, rows, due, next);
    multiply(rows, tau[j], next.p);
    add_multiple(length, -inner_product(length, next.v + j + 1, next.p + j + 1), next.v + j + 1, next.q + j + 1);
    multiply(n - 1 - j, tau[j], next.q + j + 1);
    const update done = due;
    due = next, next = done, is_due = 1;
  }
  arena_release(storage);
}

/* DGEHRD has checked the arguments. */
void dgehd2_(const int *n, const int *ilo, const int *ihi, double *a, const int *lda, double *tau, double *work, int *info) {
  (void)work;
  *info = 0;
  reduce_to_hessenberg((view){a, *lda}, *n, *ilo - 1, *ihi - 1, tau);
}
