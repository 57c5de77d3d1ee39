/* The sweeps from the left and those from the right pass over a panel of columns while it is in the cache. */
#include "blas/triangle-sweeps.h"

#include <math.h>

#include "blas/scaled-sweeps.h"
#include "blas/vector.h"
#include "runtime/arena.h"

/* A multiple of the columns that the kernels take together. */
enum { PANEL = 12 };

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

/* The next rotation of a sweep clears x[row] against the entry to its right. It is applied from x[0] down to there. */
INLINE void clear_plainly(scaled_sweep *of, sized_lines *columns, int row, double *x, double *y) {
  const pair folds = next_folds(of, columns);
  if (folds[0] != 1 || folds[1] != 1) AS_WRITTEN for (int i = 0; i <= row; i++) x[i] *= folds[0], y[i] *= folds[1];
  double cs[2];
  y[row] = make_rotation(y[row], -x[row], y[row] * y[row] + x[row] * x[row], cs), x[row] = 0;
  add_plain_rotation(of, columns, load(cs), folds);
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

/* The same by a scaled rotation, if the sizes allow. The next one has to wait for one division only. */
INLINE int clear_scaled(scaled_sweep *of, sized_lines *columns, int row, double *x, double *y) {
  const double next_size = columns->size[of->low - 1], carried_size = columns->size[of->low];
  const double taken = -y[row] / x[row], gained = taken * next_size;
  const double new_size = copysign(sqrt(carried_size * carried_size + gained * gained), gained);
  const pair ratios = (pair){-next_size, gained} / splat(carried_size);
  const double given = ratios[0] * ratios[1], size_behind = ratios[0] * new_size;
  if (!are_moderate((pair){new_size, size_behind})) return 0;
  add_scaled_rotation(of, columns, (pair){taken, given}, new_size, size_behind);
  y[row] = x[row] + given * y[row], x[row] = 0;
  if (row & 1) {
    const double carried = y[--row];
    y[row] = x[row] + given * carried, x[row] = carried + taken * x[row];
  }
  AS_WRITTEN while ((row -= 2) >= 0) {
    const pair carried = load(y + row), next = load(x + row);
    store(y + row, next + splat(given) * carried), store(x + row, carried + splat(taken) * next);
  }
  return 1;
}

void sweep_beside_triangle(const swept_pencil *p, int top, int diagonal, int count, int depth, const double *cs,
                           sweep_backlog *backlog) {
  if (count == 0) {
    finish_columns(p, backlog, top, diagonal + 1);
    return;
  }
  const int first_row = prepare_for_sweeps(p, backlog, top, diagonal), at_once = backlog->capacity == 0;
  const int first_e_row = larger(first_row, p->top), lda = p->lda, lde = p->lde, steps = count - depth + 1;
  double factors[2][depth][2 * count];
  plain_span spans[2][depth][count + 1];
  scaled_sweep left[2], right[2];
  AS_WRITTEN for (int k = 0; k < depth; k++) {
    left[k] = scaled((sweep){top + k, top + count, cs + 2 * k * count}, &backlog->rows, factors[0][k], spans[0][k]);
    right[k] = empty_sweep(diagonal + steps + k, factors[1][k], spans[1][k]);
  }
  const int scales = may_scale(&backlog->columns);

  /* Step j, like the panels, counts from the corner of the triangle. It clears row j + depth of it. */
  for (int high = steps, swept = p->n - diagonal, low; high > 1 - depth; high = low) {
    low = high > PANEL ? high - PANEL : 1 - depth;
    const int start = larger(0, low), full = p->n - diagonal < PANEL ? 0 : high;
    double *e = p->e + diagonal * lde;
    for (int j = start, width; j < swept; j += width) {
      width = j < full ? smaller(8 - 2 * depth, swept - j) : swept - j;
      apply_sweeps(depth, left, top, top + j + width, &(line_set){width, e + j * lde, lde, 1});
    }
    for (int j = high - 1; j >= low; j--)
      AS_WRITTEN for (int k = larger(0, -j); k < depth; k++) {
        double *x = e + top + low + depth + (j + k) * lde;
        if (!scales || !clear_scaled(right + k, &backlog->columns, j - low, x, x + lde))
          clear_plainly(right + k, &backlog->columns, j - low, x, x + lde);
      }
    if (backlog->stale == 0) apply_sweeps(depth, left, top, top + count, &(line_set){swept - start, p->a + (diagonal + start) * lda, lda, 1});
    const line_set columns[] = {{top + low + depth - first_e_row, p->e + first_e_row, lde, 0}, {p->m - first_row, p->a + first_row, lda, 0}, p->z};
    AS_WRITTEN for (int k = 0; k < 2 + at_once; k++) apply_sweeps(depth, right, diagonal + low, diagonal + high, columns + k);
    swept = start;
  }
  if (at_once) apply_sweeps(depth, left, top, top + count, &p->q);
  AS_WRITTEN for (int k = 0; k < depth; k++) {
    close_sweep(right + k, &backlog->columns);
    if (!at_once) add_to_backlog(backlog, left + k, right + k);
  }
  finish_columns(p, backlog, top, diagonal + depth);
}

void sweep_to_hessenberg(const swept_pencil *p, int lo, int hi) {
  if (hi - lo < 2) return;
  double cs[2 * (hi - lo)];
  sweep_backlog *backlog = arena_allocate(backlog_length_(p->m, p->n, 0) * sizeof(double));
  open_backlog_(p->m, p->n, 0, backlog);
  for (int top = lo + 1, count; top < hi; top++) {
    double *column = p->a + top + (top - 1) * p->lda;
    *column = gathering_sweep(hi + 1 - top, column, &count, cs);
    if (count > 0) rescale(count, 0, column + 1);
    sweep_beside_triangle(p, top, top, count, 1, cs, backlog);
  }
  settle(p, backlog);
  arena_release(backlog);
}
