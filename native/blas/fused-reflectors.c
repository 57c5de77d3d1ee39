/* The pass that applies a reflector also forms the products with the next (Van Zee, van de Geijn, Quintana-Ortí and Elizondo 2012). */
#include "blas/fused-reflectors.h"

#include "blas/vector.h"

fused_similarity open_similarity(double *a, int ld, int rows, int columns, double *storage) {
  const int n = columns;
  return (fused_similarity){a, ld, rows, n, n, 0, {storage, storage + n, storage + 2 * n}, {storage + 3 * n, storage + 4 * n, storage + 5 * n}};
}

/* Changes `width` columns from j on, and adds them to the next products. Both v are zero above the row `top`. */
INLINE void pass_columns(int width, double *column, int ld, int j, int top, int rows, reflection due, reflection next) {
  pair of_p[2], of_v[2], weight[2], dot[2] = {0};
  UNROLLED for (int k = 0; k < width; k++) of_p[k] = splat(due.v[j + k]), of_v[k] = splat(due.q[j + k]), weight[k] = splat(next.v[j + k]);
  int i = 0;
  AS_WRITTEN for (; i + 2 <= top; i += 2) {
    const pair p = load(due.p + i);
    pair sum = load(next.p + i);
    UNROLLED for (int k = 0; k < width; k++) {
      const pair x = load(column + k * ld + i) - p * of_p[k];
      store(column + k * ld + i, x), sum += x * weight[k];
    }
    store(next.p + i, sum);
  }
  AS_WRITTEN for (; i + 2 <= rows; i += 2) {
    const pair p = load(due.p + i), v = load(due.v + i), following = load(next.v + i);
    pair sum = load(next.p + i);
    UNROLLED for (int k = 0; k < width; k++) {
      const pair x = load(column + k * ld + i) - (p * of_p[k] + v * of_v[k]);
      store(column + k * ld + i, x), sum += x * weight[k], dot[k] += x * following;
    }
    store(next.p + i, sum);
  }
  UNROLLED for (int k = 0; k < width; k++) {
    next.q[j + k] = total(dot[k]);
    if (i == rows) continue;
    const double x = column[k * ld + i] -= due.p[i] * of_p[k][0] + due.v[i] * of_v[k][0];
    next.p[i] += x * weight[k][0], next.q[j + k] += x * next.v[i];
  }
}

void fuse_reflector(fused_similarity *similarity, int left, int top, const double *v, double tau) {
  const reflection due = similarity->due, next = similarity->next;
  const int n = similarity->columns, rows = similarity->rows, ld = similarity->ld, length = rows - top;
  if (similarity->waiting == n) rescale(3 * n, 0, due.v), similarity->top = top;
  rescale(2 * n, 0, next.v);
  __builtin_memcpy(next.v + top, v, length * sizeof *v), next.v[top] = 1;
  const int above = similarity->top;
  double *column = similarity->a + left * ld;
  int j = left;
  for (; j + 2 <= n; j += 2, column += 2 * ld) pass_columns(2, column, ld, j, above, rows, due, next);
  if (j < n) pass_columns(1, column, ld, j, above, rows, due, next);
  multiply(rows, tau, next.p);
  add_multiple(length, -inner_product(length, next.v + top, next.p + top), next.v + top, next.q + top);
  multiply(n - left, tau, next.q + left);
  similarity->due = next, similarity->next = due, similarity->waiting = left, similarity->top = top;
}

void settle_columns(fused_similarity *similarity, int end) {
  const reflection due = similarity->due;
  const int left = similarity->waiting, top = similarity->top, rows = similarity->rows, ld = similarity->ld;
  if (left >= end) return;
  add_outer_product(rows, end - left, -1, due.p, due.v + left, 1, similarity->a + left * ld, ld);
  add_outer_product(rows - top, end - left, -1, due.v + top, due.q + left, 1, similarity->a + top + left * ld, ld);
  similarity->waiting = end;
}
