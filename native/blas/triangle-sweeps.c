/* The sweeps from the left and those from the right pass over a panel of columns while it is in the cache. */
#include "blas/triangle-sweeps.h"

#include <math.h>

#include "blas/scaled-sweeps.h"
#include "blas/vector.h"
#include "runtime/arena.h"

enum { PANEL = 16 };

void dlartg_(const double *f, const double *g, double *c, double *s, double *r);

/* c·keep + s·drop is the result and c·drop − s·keep = 0, with c ≥ 0 as in DLARTG. `squares` is keep² + drop². */
INLINE double make_rotation(double keep, double drop, double squares, double *cs) {
  if (!is_safe_square(squares)) {
    double careful;
    dlartg_(&(double){keep}, &(double){drop}, cs, cs + 1, &careful);
    return careful;
  }
  const double r = copysign(sqrt(squares), keep);
  store(cs, (pair){keep, drop} / splat(r));
  return r;
}

/* With a running sum of squares, no rotation waits for the square root of the last. */
double gathering_sweep(int n, const double *x, int *count, double *cs) {
  while (--n > 0 && x[n] == 0) continue;
  double carried = x[n], squares = carried * carried;
  for (*count = n; n-- > 0; cs += 2) carried = make_rotation(x[n], carried, squares += x[n] * x[n], cs);
  return carried;
}

/* Clears x[row] against the entry to its right, and rotates the two columns from their start down to there. */
INLINE void clear_entry(int row, double *x, int ld, double *cs) {
  double *y = x + ld;
  y[row] = make_rotation(y[row], -x[row], y[row] * y[row] + x[row] * x[row], cs), x[row] = 0;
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

/* Columns `start` to `end` − 1 of the triangle, of which those before `full` are shorter than the sweeps. */
static void sweep_triangle_rows(const sweep_plan *left, int start, int full, int end, double *e, int ld) {
  for (int j = start, width; j < end; j += width) {
    width = j < full ? smaller(4, end - j) : end - j;
    sweep_rows_by(left, j + width - 1, width, e + j * ld, ld);
  }
}

void sweep_beside_triangle(const swept_pencil *p, int top, int diagonal, int count, int depth, const double *cs,
                           sweep_backlog *backlog) {
  if (count == 0) {
    catch_up(p, backlog, diagonal + 1);
    return;
  }
  const int at_once = backlog->capacity == 0, above = top - (at_once ? p->top : join_batch(p, backlog, top, diagonal));
  const int rows = p->m - top + above, columns = p->n - diagonal, lda = p->lda, lde = p->lde, first_step = count - depth;
  sweep_step left_steps[count], right_steps[PANEL + 1];
  double restoring[depth][2 * count];
  sweep_plan left = {.depth = depth, .of = {{0, count, cs}, {1, count, cs + 2 * count}}, .steps = left_steps};
  sweep_plan right = {.depth = depth, .steps = right_steps};
  plan_sweeps(&left, columns);

  /* Rows and columns count from the corner of the triangle. Step j clears row j + depth of it. */
  double *a = p->a + top + diagonal * lda, *e = p->e + top + diagonal * lde;
  for (int high = first_step + 1, swept = columns, low; high > 1 - depth; high = low) {
    low = high > PANEL ? high - PANEL : 1 - depth;
    const int start = larger(0, low);
    sweep_triangle_rows(&left, start, columns < PANEL ? 0 : high, swept, e, lde);
    for (int j = high - 1; j >= low; j--)
      AS_WRITTEN for (int k = larger(0, -j); k < depth; k++)
        clear_entry(j - low, e + low + depth + (j + k) * lde, lde, restoring[k] + 2 * (first_step - j));
    AS_WRITTEN for (int k = 0; k < depth; k++)
      right.of[k] = (sweep){larger(0, low + k), high + k, restoring[k] + 2 * (first_step + 1 - high)};
    plan_sweeps(&right, rows);
    sweep_columns_by(&right, above + low + depth, e - above, lde);
    if (backlog->stale == 0) sweep_rows_by(&left, count, swept - start, a + start * lda, lda);
    sweep_columns_by(&right, rows, a - above, lda);
    if (at_once && p->z.length > 0) sweep_columns_by(&right, p->z.length, p->z.data + diagonal * p->z.ld, p->z.ld);
    swept = start;
  }
  if (at_once && p->q.length > 0) sweep_columns_by(&left, p->q.length, p->q.data + top * p->q.ld, p->q.ld);
  AS_WRITTEN for (int k = 0; !at_once && k < depth; k++)
    add_to_backlog(backlog, left.of[k], top, (sweep){0, first_step + 1 + k, restoring[k]}, diagonal);
  catch_up(p, backlog, diagonal + depth);
}

void sweep_to_hessenberg(const swept_pencil *p, int lo, int hi) {
  if (hi - lo < 2) return;
  double cs[2 * (hi - lo)];
  sweep_backlog *backlog = arena_allocate(backlog_length_(p->m, 0) * sizeof(double));
  open_backlog_(p->m, 0, backlog);
  for (int top = lo + 1, count; top < hi; top++) {
    double *column = p->a + top + (top - 1) * p->lda;
    *column = gathering_sweep(hi + 1 - top, column, &count, cs);
    if (count > 0) rescale(count, 0, column + 1);
    sweep_beside_triangle(p, top, top, count, 1, cs, backlog);
  }
  settle(p, backlog);
  arena_release(backlog);
}
