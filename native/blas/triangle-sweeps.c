/*
 * The inner step of the staircases of a pencil A − λE: one or two sweeps over rows in which E is upper triangular, and
 * those over the columns that restore the triangle. Both pass over a panel of columns while it is in the cache.
 * The arguments are described in native/reductions/staircase/pencil_rotations.f90.
 */
#include <math.h>

#include "blas/scaled-sweeps.h"
#include "blas/sweep-backlog.h"

enum { PANEL = 16 };

void dlartg_(const double *f, const double *g, double *c, double *s, double *r);

/* Clears x[row] against the entry to its right, and rotates the two columns from their start down to there. */
INLINE void clear_entry(int row, double *x, int ld, double *cs) {
  double *y = x + ld;
  const double keep = y[row], drop = -x[row], squares = keep * keep + drop * drop;
  if (squares > 0x1p-900 && squares < 0x1p900) {
    const double r = copysign(sqrt(squares), keep);
    store(cs, (pair){keep, drop} / splat(r)), y[row] = r;
  } else {
    dlartg_(&keep, &drop, cs, cs + 1, y + row);
  }
  x[row] = 0;
  const pair c = splat(cs[0]), s = splat(cs[1]);
  if (row & 1) {
    const double carried = y[--row];
    y[row] = c[0] * carried - s[0] * x[row], x[row] = c[0] * x[row] + s[0] * carried;
  }
  AS_WRITTEN while ((row -= 2) >= 0) {
    const pair carried = load(y + row), next = load(x + row);
    store(y + row, c * carried - s * next), store(x + row, c * next + s * carried);
  }
}

void rotate_beside_triangle_(const pencil_frame *f, double *a, double *e, double *q, double *z, const int *first_row,
                             const int *first_column, const int *rotations, const double *cs, const int *from,
                             const int *sweeps, sweep_backlog *backlog) {
  const int count = *rotations, depth = *sweeps, top = *first_row - 1, diagonal = *first_column - 1, ld = f->m;
  if (count == 0) catch_up(f, a, backlog, diagonal + 1);
  if (count == 0) return;
  if (backlog->capacity == 0) backlog = 0;
  const int above = top - (backlog ? join_batch(f, a, e, q, z, backlog, top, diagonal) : f->top - 1), rows = ld - top + above, columns = f->n - diagonal;
  sweep_step left_steps[count], right_steps[PANEL + 1];
  double restoring[depth][2 * count];
  sweep_plan left = {.depth = depth, .of = {{0, count, cs}, {1, count, cs + 2 * count}}, .steps = left_steps};
  sweep_plan right = {.depth = depth, .steps = right_steps};
  plan_sweeps(&left, columns);

  const line_set passed = {diagonal + 1 - *from, a + top + (*from - 1) * ld, ld, 1};
  AS_WRITTEN for (int k = 0; k < depth; k++) apply_sweep(left.of[k], passed);
  double *whole_a = a;

  /* From here on, rows and columns count from the corner of the triangle. Step j clears row j + depth of it. */
  a += top + diagonal * ld, e += top + diagonal * ld;
  const int first_step = count - depth;
  int swept = columns;
  for (int high = first_step + 1, low; high > 1 - depth; high = low) {
    low = high > PANEL ? high - PANEL : 1 - depth;
    const int start = larger(0, low);
    for (int j = start; j < swept;) {
      const int width = j < high && columns >= PANEL ? smaller(4, swept - j) : swept - j;
      sweep_rows_by(&left, j + width - 1, width, e + j * ld, ld);
      j += width;
    }
    for (int j = high - 1; j >= low; j--)
      AS_WRITTEN for (int k = larger(0, -j); k < depth; k++)
        clear_entry(j - low, e + low + depth + (j + k) * ld, ld, restoring[k] + 2 * (first_step - j));
    AS_WRITTEN for (int k = 0; k < depth; k++) right.of[k] = (sweep){larger(0, low + k), high + k, restoring[k] + 2 * (first_step + 1 - high)};
    plan_sweeps(&right, rows);
    sweep_columns_by(&right, above + low + depth, e - above, ld);
    if (!backlog || backlog->stale == 0) sweep_rows_by(&left, count, swept - start, a + start * ld, ld);
    sweep_columns_by(&right, rows, a - above, ld);
    if (!backlog && f->z_rows > 0) sweep_columns_by(&right, f->z_rows, z + diagonal * f->z_rows, f->z_rows);
    swept = start;
  }
  if (!backlog && f->q_rows > 0) sweep_columns_by(&left, f->q_rows, q + top * f->q_rows, f->q_rows);
  AS_WRITTEN for (int k = 0; backlog && k < depth; k++)
    add_to_backlog(backlog, left.of[k], top, (sweep){0, first_step + 1 + k, restoring[k]}, diagonal);
  if (backlog) catch_up(f, whole_a, backlog, diagonal + depth);
}
