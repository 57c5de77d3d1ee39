/*
 * Small-bulge multishift QR and QZ steps (Braman, Byers and Mathias 2002; Kågström and Kressner 2006). A chain of
 * bulges moves through a window on the diagonal, and its 3×3 reflectors are then applied to the rest strip by strip.
 * With SIMD128 that beats gathering them into a matrix for `dgemm`, which doubles the arithmetic.
 */
#include <math.h>

#include "lapack/views.h"

enum { MAX_CHAIN = 8, STEPS_PER_WINDOW = 16, SPACING = 3, MAX_WINDOW = STEPS_PER_WINDOW + SPACING * MAX_CHAIN };
enum { STRIP_ROWS = 64, STRIP_COLUMNS = 32 };

/* I − tau·v·vᵀ with v = (1, v1, v2), on the three lines from `at` on, or on two at the end of the block. */
typedef struct {
  double tau, v1, v2;
  int at, lines;
} reflector;

/* The reflector that maps x to a multiple of the first unit vector. That multiple is left in x[0]. */
INLINE reflector reflector_for(double x[3], int at, int lines) {
  const double below = x[1] * x[1] + x[2] * x[2], sum = x[0] * x[0] + below;
  reflector r = {.at = at, .lines = lines};
  if (below > 0 && is_safe_square(sum)) {
    const double beta = -copysign(sqrt(sum), x[0]);
    const pair v = (pair){x[1], x[2]} / splat(x[0] - beta);
    r.tau = (beta - x[0]) / beta, r.v1 = v[0], r.v2 = v[1], x[0] = beta;
    return r;
  }
  double copy[3] = {x[0], x[1], x[2]}, tau;
  dlarfg_(&(int){3}, copy, copy + 1, &(int){1}, &tau);
  r.tau = tau, r.v1 = copy[1], r.v2 = copy[2], x[0] = copy[0];
  return r;
}

/* Reflects lines that lie `across` apart, each of `count` entries that lie `along` apart. */
INLINE void reflect_entries(const reflector *r, int count, double *x, int across, int along) {
  const double v1 = r->v1, v2 = r->v2, t0 = r->tau, t1 = t0 * v1, t2 = t0 * v2;
  const int has_third = r->lines == 3;
  AS_WRITTEN for (; count > 0; count--, x += along) {
    const double sum = x[0] + v1 * x[across] + (has_third ? v2 * x[2 * across] : 0);
    x[0] -= sum * t0, x[across] -= sum * t1;
    if (has_third) x[2 * across] -= sum * t2;
  }
}

#define COEFFICIENTS(r) const pair v1 = splat(r->v1), v2 = splat(r->v2), t0 = splat(r->tau), t1 = t0 * v1, t2 = t0 * v2

INLINE void reflect_columns(const reflector *r, int rows, double *x, int ld) {
  COEFFICIENTS(r);
  double *y = x + ld, *z = y + ld;
#define REFLECT_PAIR(i)                                                                                                \
  {                                                                                                                    \
    const pair a = load(x + i), b = load(y + i), c = load(z + i), sum = a + v1 * b + v2 * c;                           \
    store(x + i, a - sum * t0), store(y + i, b - sum * t1), store(z + i, c - sum * t2);                                \
  }
  if (r->lines == 3) {
    AS_WRITTEN for (; rows >= 4; rows -= 4, x += 4, y += 4, z += 4) {
      REFLECT_PAIR(0) REFLECT_PAIR(2)
    }
    if (rows & 2) {
      REFLECT_PAIR(0)
      x += 2, rows -= 2;
    }
  }
  reflect_entries(r, rows, x, ld, 1);
}

INLINE void reflect_rows(const reflector *r, int columns, double *x, int ld) {
  COEFFICIENTS(r);
  if (r->lines == 3) {
    AS_WRITTEN for (double *y = x + ld; columns >= 2; columns -= 2, x += 2 * ld, y += 2 * ld) {
      const pair a = {x[0], y[0]}, b = {x[1], y[1]}, c = {x[2], y[2]}, sum = a + v1 * b + v2 * c;
      const pair top = a - sum * t0, middle = b - sum * t1, bottom = c - sum * t2;
      x[0] = top[0], x[1] = middle[0], x[2] = bottom[0], y[0] = top[1], y[1] = middle[1], y[2] = bottom[1];
    }
  }
  reflect_entries(r, columns, x, 1, ld);
}

/* Applies a list of reflectors to columns of x, whose first column has the index `origin`. */
static void replay_on_columns(const reflector *list, int count, int rows, double *x, int ld, int origin) {
  for (int top = 0; top < rows; top += STRIP_ROWS)
    for (const reflector *r = list; r < list + count; r++)
      reflect_columns(r, smaller(STRIP_ROWS, rows - top), x + top + (r->at - origin) * ld, ld);
}

static void transpose(int rows, int columns, const double *from, int ld_from, double *to, int ld_to) {
  int j = 0;
  for (; j + 2 <= columns; j += 2, from += 2 * ld_from, to += 2) {
    const double *left = from, *right = from + ld_from;
    double *target = to;
    AS_WRITTEN for (int i = rows; i >= 2; i -= 2, left += 2, right += 2, target += 2 * ld_to) {
      const pair a = load(left), b = load(right);
      store(target, __builtin_shufflevector(a, b, 0, 2)), store(target + ld_to, __builtin_shufflevector(a, b, 1, 3));
    }
    if (rows & 1) target[0] = *left, target[1] = *right;
  }
  if (j < columns) copy_strided(rows, from, 1, to, ld_to);
}

/* The same for rows `top` to `bottom` of x, from column `left` on. They are transposed into contiguous lines. */
static void replay_on_rows(const reflector *list, int count, view x, int top, int bottom, int left, int last) {
  double strip[STRIP_COLUMNS * MAX_WINDOW];
  for (; left <= last; left += STRIP_COLUMNS) {
    const int rows = bottom - top + 1, columns = smaller(STRIP_COLUMNS, last + 1 - left);
    transpose(rows, columns, &AT(x, top, left), x.ld, strip, STRIP_COLUMNS);
    replay_on_columns(list, count, columns, strip, STRIP_COLUMNS, top);
    transpose(columns, rows, strip, STRIP_COLUMNS, &AT(x, top, left), x.ld);
  }
}

/* A multiple of the first column of (M − s₁)(M − s₂), where M = H·T⁻¹ on the block that starts at `lo`. */
static void shifted_column(const pencil *p, int lo, shift_pair shift, double h_scale, double t_scale, double x[3]) {
  double m[3][2];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 2; j++) m[i][j] = h_scale * AT(p->h, lo + i, lo + j);
  if (p->t.data) {
    const double t11 = t_scale * AT(p->t, lo, lo), t12 = t_scale * AT(p->t, lo, lo + 1), t22 = t_scale * AT(p->t, lo + 1, lo + 1);
    m[0][0] /= t11, m[1][0] /= t11, m[2][1] /= t22;
    for (int i = 0; i < 2; i++) m[i][1] = (m[i][1] - m[i][0] * t12) / t22;
  }
  const double gap = m[0][0] - shift.re2, size = fabs(gap) + fabs(shift.im) + fabs(m[1][0]), below = m[1][0] / size;
  x[0] = (m[0][0] - shift.re1) * (gap / size) + shift.im * (shift.im / size) + m[0][1] * below;
  x[1] = below * ((m[0][0] - shift.re1) + (m[1][1] - shift.re2));
  x[2] = below * m[2][1];
  /* An earlier bulge of the chain has split the block, or left a zero on the diagonal of T: this one does nothing. */
  if (!isfinite(x[0] + x[1] + x[2])) x[0] = x[1] = x[2] = 0;
}

/* A null vector of the rows below the first of T's block at k, by elimination with complete pivoting. */
INLINE void null_vector(view t, int k, int lines, double x[3]) {
  if (lines == 2) {
    x[0] = AT(t, k + 1, k + 1), x[1] = -AT(t, k + 1, k), x[2] = 0;
    return;
  }
  const double *block = &AT(t, k + 1, k);
  int row = 0, column = 0;
  double largest = 0;
  UNROLLED for (int j = 0; j < 3; j++) {
    UNROLLED for (int i = 0; i < 2; i++) {
      const double size = fabs(block[i + j * t.ld]);
      const int is_larger = size > largest;
      row = is_larger ? i : row, column = is_larger ? j : column, largest = is_larger ? size : largest;
    }
  }
  x[0] = x[1] = x[2] = 0;
  if (largest == 0) return;
  const int a = column == 0 ? 1 : 0, b = column == 2 ? 1 : 2;
  const double *pivot_row = block + row, *other_row = block + 1 - row, below = other_row[column * t.ld];
  const pair ratios = (pair){pivot_row[a * t.ld], pivot_row[b * t.ld]} / splat(pivot_row[column * t.ld]);
  pair rest = (pair){other_row[a * t.ld], other_row[b * t.ld]} - splat(below) * ratios;
  /* Products of subnormal numbers would lose the direction. */
  if (fabs(rest[0]) + fabs(rest[1]) < 0x1p-900) rest = rest[0] == 0 && rest[1] == 0 ? (pair){0, 1} : rest * splat(0x1p600);
  x[a] = rest[1], x[b] = -rest[0], x[column] = ratios[1] * rest[0] - ratios[0] * rest[1];
}

static void chase_chain(const pencil *p, int lo, int hi, int bulges, const shift_pair *shifts, double h_scale, double t_scale) {
  const view h = p->h, t = p->t;
  const int length = SPACING * (bulges - 1);
  reflector from_left[MAX_CHAIN * STEPS_PER_WINDOW], opposite[MAX_CHAIN * STEPS_PER_WINDOW];
  reflector *from_right = t.data ? opposite : from_left;

  for (int front = lo; front < hi + length; front += STEPS_PER_WINDOW) {
    const int top = larger(lo, front - length), bottom = smaller(hi, front + STEPS_PER_WINDOW + 1);
    /* Margins too thin to repay a pass of their own are updated at once. */
    const int above = top - p->first < 16 ? p->first : top, beyond = p->last - bottom < 8 ? p->last : bottom;
    int count = 0;
    for (int lead = front; lead < front + STEPS_PER_WINDOW; lead++) {
      for (int bulge = 0, k = lead; bulge < bulges && k >= lo; bulge++, k -= SPACING) {
        if (k >= hi) continue;
        const int lines = smaller(3, hi - k + 1);
        double x[3];
        if (k == lo) shifted_column(p, lo, shifts[bulge], h_scale, t_scale, x);
        else x[0] = AT(h, k, k - 1), x[1] = AT(h, k + 1, k - 1), x[2] = lines == 3 ? AT(h, k + 2, k - 1) : 0;
        from_left[count] = reflector_for(x, k, lines);
        if (k > lo) AT(h, k, k - 1) = x[0], AT(h, k + 1, k - 1) = AT(h, k + lines - 1, k - 1) = 0;
        reflect_rows(&from_left[count], beyond - k + 1, &AT(h, k, k), h.ld);
        if (t.data) {
          reflect_rows(&from_left[count], beyond - k + 1, &AT(t, k, k), t.ld);
          null_vector(t, k, lines, x);
          opposite[count] = reflector_for(x, k, lines);
          reflect_columns(&opposite[count], k + lines - above, &AT(t, above, k), t.ld);
          AT(t, k + 1, k) = AT(t, k + lines - 1, k) = 0;
        }
        reflect_columns(&from_right[count], smaller(k + 3, hi) - above + 1, &AT(h, above, k), h.ld);
        count++;
      }
    }
    replay_on_rows(from_left, count, h, top, bottom, beyond + 1, p->last);
    replay_on_columns(from_right, count, above - p->first, &AT(h, p->first, 0), h.ld, 0);
    replay_on_columns(from_right, count, p->z_rows, p->z.data, p->z.ld, 0);
    if (!t.data) continue;
    replay_on_rows(from_left, count, t, top, bottom, beyond + 1, p->last);
    replay_on_columns(from_right, count, above - p->first, &AT(t, p->first, 0), t.ld, 0);
    replay_on_columns(from_left, count, p->q_rows, p->q.data, p->q.ld, 0);
  }
}

void chase_bulges(const pencil *p, int lo, int hi, int bulges, const shift_pair *shifts, double h_scale, double t_scale) {
  for (int done = 0; done < bulges; done += MAX_CHAIN)
    chase_chain(p, lo, hi, smaller(MAX_CHAIN, bulges - done), shifts + done, h_scale, t_scale);
}
