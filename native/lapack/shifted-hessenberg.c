/*
 * (λE − A)·X = B for a complex λ, with A upper Hessenberg and E upper triangular. Columns are eliminated from the last
 * to the first, so that each is used up at once and no factor is stored (Henry 1994). That is done in the rows of one
 * diagonal block at a time. The rows above it then take a product with the real A and E, at half the arithmetic.
 *
 * A complex number is one pair. Row i of the working array holds that of the column in hand, and then those of X.
 */
#include <float.h>
#include <math.h>

#include "blas/unpacked-product.h"
#include "lapack/views.h"
#include "runtime/arena.h"

enum { BLOCK = 12 };

typedef struct {
  view a, e; /* without its data, E is the identity */
  pair shift;
  pair *rows;
  int width;
  int *swapped; /* whether the column in hand gave way to its neighbour as the pivot */
} elimination;

void dladiv_(const double *a, const double *b, const double *c, const double *d, double *p, double *q);

INLINE pair times_i(pair z) { return swapped(z) * (pair){-1, 1}; }
INLINE pair times(pair z, pair w) { return z * splat(w[0]) + times_i(z) * splat(w[1]); }

INLINE pair reciprocal(pair z) {
  const double square = total(z * z);
  if (is_safe_square(square)) return z * (pair){1, -1} / splat(square);
  double re, im;
  dladiv_(&(double){1}, &(double){0}, &(double){z[0]}, &(double){z[1]}, &re, &im);
  return (pair){re, im};
}

INLINE pair entry(const elimination *s, int i, int j) {
  const pair a = {AT(s->a, i, j), 0};
  return s->e.data ? s->shift * splat(AT(s->e, i, j)) - a : i == j ? s->shift - a : -a;
}

/* Eliminates with row k in the rows from `top` on, and leaves the multipliers in it. Gives whether there was a pivot. */
INLINE int eliminate(const elimination *s, int top, int k) {
  const int width = s->width;
  pair *const row = s->rows + k * width, *const first = s->rows + top * width, pivots[BLOCK];
  const pair below = {k > 0 ? -AT(s->a, k, k - 1) : 0, 0};
  const double size = fabs(row[0][0]) + fabs(row[0][1]);
  const int swaps = s->swapped[k] = fabs(below[0]) > size;
  if (!((swaps ? fabs(below[0]) : size) > DBL_MIN)) return 0;
  const pair inverse = reciprocal(swaps ? below : row[0]);
  if (!swaps) row[0] = below;
  AS_WRITTEN for (int i = 0; i < k - top; i++) {
    const pair neighbour = entry(s, top + i, k - 1);
    if (swaps) pivots[i] = neighbour;
    else pivots[i] = first[i * width], first[i * width] = neighbour;
  }
  AS_WRITTEN for (int v = 0; v < width; v++) {
    const pair y = row[v] = times(inverse, row[v]), turned = times_i(y);
    const double *pivot = (const double *)pivots;
    AS_WRITTEN for (pair *x = first + v; x < row; x += width, pivot += 2) *x -= y * splat(pivot[0]) + turned * splat(pivot[1]);
  }
  return 1;
}

/* Repeats the steps of the block `lo` to `hi` in the rows from `top` up to it. `weights` has room for BLOCK + 1 rows. */
static void update_above(const elimination *s, int top, int lo, int hi, pair *weights) {
  const int width = s->width, count = hi - lo + 1;
  pair *const in_hand = weights + count * width;
  /* Backwards through the steps, each result becomes a combination of the columns that the block started with. */
  AS_WRITTEN for (int v = 0; v < width; v++) in_hand[v] = (pair){v == 0, 0};
  for (int k = lo; k <= hi; k++) {
    const pair *row = s->rows + k * width;
    pair *weight = weights + (k - lo) * width;
    AS_WRITTEN for (int v = 0; v < width; v++) {
      const pair of_pivot = -times(row[0], in_hand[v]) - (v > 0 ? row[v] : splat(0));
      if (s->swapped[k]) weight[v] = of_pivot;
      else weight[v] = in_hand[v], in_hand[v] = of_pivot;
    }
  }
  pair *const first = s->rows + top * width, *const end = s->rows + lo * width;
  for (int v = width - 1; v >= 0; v--) {
    const pair y = in_hand[v], turned = times_i(y);
    AS_WRITTEN for (pair *x = first; x < end; x += width) {
      const pair term = y * splat(((double *)x)[0]) + turned * splat(((double *)x)[1]);
      x[v] = v > 0 ? x[v] + term : term;
    }
  }
  for (int second = 0; second < 2; second++) {
    const view m = second ? s->e : s->a;
    if (second) AS_WRITTEN for (int k = 0; k < (m.data ? count * width : width); k++) weights[k] = times(s->shift, weights[k]);
    if (m.data)
      add_unpacked_product(2 * width, lo - top, count, second ? 1 : -1, (double *)weights, 2 * width, &AT(m, top, lo - 1), m.ld, 1, 1,
                           (double *)first, 2 * width);
    else AS_WRITTEN for (int v = 0; v < width; v++) end[v - width] += weights[v];
  }
}

/* The Fortran interface is in `hessenberg_response`. */
void solve_shifted_(const int *standard, const int *order, const int *columns, double *a, const int *lda, double *e,
                    const int *lde, const double *re, const double *im, double *x, int *singular, const int *blank) {
  const int n = *order, m = *columns, width = m + 1;
  pair *const rows = arena_allocate((n + BLOCK + 1) * width * sizeof *rows + n * sizeof(int)), *const weights = rows + n * width;
  const elimination s = {{a, *lda}, {*standard ? 0 : e, *lde}, {*re, *im}, rows, width, (int *)(weights + (BLOCK + 1) * width)};
  AS_WRITTEN for (int i = 0; i < n; i++) rows[i * width] = entry(&s, i, n - 1);
  for (int v = 0; v < m; v++) AS_WRITTEN for (int i = 0; i < n; i++) rows[i * width + v + 1] = (pair){x[i + v * n], x[i + (v + m) * n]};

  *singular = 0;
  for (int hi = n - 1; hi >= 0 && !*singular; hi -= BLOCK) {
    const int lo = larger(0, hi + 1 - BLOCK);
    for (int k = hi; k >= lo && !*singular; k--) *singular = !eliminate(&s, blank && k > 0 ? larger(lo, blank[k - 1]) : lo, k);
    if (lo > 0 && !*singular) update_above(&s, blank ? blank[lo - 1] : 0, lo, hi, weights);
  }
  if (!*singular) {
    for (int k = 1; k < n; k++) {
      pair *const row = rows + k * width, *const above = row - width;
      AS_WRITTEN for (int v = 1; v < width; v++) {
        const pair y = row[v] - times(row[0], above[v]);
        if (s.swapped[k]) row[v] = above[v], above[v] = y;
        else row[v] = y;
      }
    }
    for (int v = 0; v < m; v++)
      AS_WRITTEN for (int i = 0; i < n; i++) x[i + v * n] = rows[i * width + v + 1][0], x[i + (v + m) * n] = rows[i * width + v + 1][1];
  }
  arena_release(rows);
}
