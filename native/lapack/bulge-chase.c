/*
 * Small-bulge multishift QR and QZ steps (Braman, Byers and Mathias 2002; Kågström and Kressner 2006). A chain of
 * bulges moves through a window on the diagonal, and its 3×3 reflectors are then applied to the rest strip by strip.
 * With SIMD128 that beats gathering them into a matrix for `dgemm`, which doubles the arithmetic.
 */
#include <math.h>

#include "lapack/views.h"

enum { MAX_CHAIN = 8, STEPS_PER_WINDOW = 24, SPACING = 3, MAX_WINDOW = STEPS_PER_WINDOW + SPACING * MAX_CHAIN };
enum { STRIP_ROWS = 64, STRIP_COLUMNS = 32, THIN_MARGIN = 32 };

/* I − tau·v·vᵀ with v = (1, v1, v2). On the last two lines of a block, v2 is zero and the third line is not touched. */
typedef struct {
  double tau, v1, v2;
} reflector;

/* The steps of one bulge through a window: `count` reflectors, of which the first acts from the line `at` on. */
typedef struct {
  int at, count, ends_block;
  reflector steps[STEPS_PER_WINDOW];
} trail;

static reflector careful_reflector(double x0, double x1, double x2, double *beta) {
  double tail[2] = {x1, x2}, tau;
  dlarfg_(&(int){3}, &x0, tail, &(int){1}, &tau);
  *beta = x0;
  return (reflector){tau, tail[0], tail[1]};
}

/* The reflector that maps x to beta times the first unit vector. */
INLINE reflector reflector_for(double x0, double x1, double x2, double *beta) {
  const double below = x1 * x1 + x2 * x2, sum = x0 * x0 + below;
  if (__builtin_expect(!(below > 0 && is_safe_square(sum)), 0)) return careful_reflector(x0, x1, x2, beta);
  /* The sign of x0 is applied while the root is under way. */
  const double length = sqrt(sum), head = fabs(x0) + length, sign = copysign(1, x0);
  const pair v = (pair){x1, x2} * splat(sign) / splat(head);
  *beta = -sign * length;
  return (reflector){head / length, v[0], v[1]};
}

typedef struct {
  pair v1, v2, tau, tau_v1, tau_v2;
} coefficients;

/* With tau·v at hand, an entry waits for one product less. */
INLINE coefficients spread(reflector r) {
  const pair tau = splat(r.tau), v1 = splat(r.v1), v2 = splat(r.v2);
  return (coefficients){v1, v2, tau, tau * v1, tau * v2};
}

INLINE void reflect(coefficients r, pair *a, pair *b, pair *c) {
  const pair sum = *a + r.v1 * *b + r.v2 * *c;
  *a -= sum * r.tau, *b -= sum * r.tau_v1, *c -= sum * r.tau_v2;
}

/* Reflects two lines that lie `across` apart, each of `count` entries that lie `along` apart. */
static void reflect_two_lines(double tau, double v1, int count, double *x, int across, int along) {
  AS_WRITTEN for (; count > 0; count--, x += along) {
    const double sum = tau * (x[0] + v1 * x[across]);
    x[0] -= sum, x[across] -= sum * v1;
  }
}

INLINE void reflect_row_pair(coefficients r, double *x, double *y, double *z) {
  pair a = load(x), b = load(y), c = load(z);
  reflect(r, &a, &b, &c);
  store(x, a), store(y, b), store(z, c);
}

/* Three neighbouring columns, in tiles of an even height. Longer chains of operations than this stall the processor. */
INLINE void reflect_columns(int tile, coefficients r, int rows, double *x, int ld) {
  double *y = x + ld, *z = y + ld;
  const double *const end = x + (rows & ~1);
  AS_WRITTEN for (const double *whole = x + (rows & -tile); x != whole; x += tile, y += tile, z += tile) {
    DETACH(x);
    DETACH(y);
    DETACH(z);
    UNROLLED for (int i = 0; i < tile; i += 2) reflect_row_pair(r, x + i, y + i, z + i);
  }
  AS_WRITTEN for (; tile > 2 && x != end; x += 2, y += 2, z += 2) reflect_row_pair(r, x, y, z);
  if (rows & 1) {
    pair a = splat(*x), b = splat(*y), c = splat(*z);
    reflect(r, &a, &b, &c);
    *x = a[0], *y = b[0], *z = c[0];
  }
}

/* Three rows of two columns, which may be the same. */
INLINE void reflect_column_pair(coefficients r, double *x, double *y) {
  const pair left = load(x), right = load(y);
  pair a = __builtin_shufflevector(left, right, 0, 2), b = __builtin_shufflevector(left, right, 1, 3), c = {x[2], y[2]};
  reflect(r, &a, &b, &c);
  store(x, __builtin_shufflevector(a, b, 0, 2)), store(y, __builtin_shufflevector(a, b, 1, 3));
  x[2] = c[0], y[2] = c[1];
}

INLINE void reflect_rows(coefficients r, int columns, double *x, int ld) {
  AS_WRITTEN for (; columns >= 2; columns -= 2, x += 2 * ld) reflect_column_pair(r, x, x + ld);
  if (columns) reflect_column_pair(r, x, x);
}

/* Applies the trails to columns of x, whose first column has the index `origin`. */
static void replay_on_columns(const trail *trails, int count, int rows, double *x, int ld, int origin) {
  for (; rows > 0; rows -= STRIP_ROWS, x += STRIP_ROWS) {
    const int height = smaller(STRIP_ROWS, rows);
    /* No step of a bulge waits for one of those behind it. */
    for (const trail *path = trails; path < trails + count; path++) {
      const reflector *r = path->steps, *end = r + path->count - path->ends_block;
      double *column = x + (path->at - origin) * ld;
      for (; r < end; r++, column += ld) reflect_columns(8, spread(*r), height, column, ld);
      if (path->ends_block) reflect_two_lines(r->tau, r->v1, height, column, ld, 1);
    }
  }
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
static void replay_on_rows(const trail *trails, int count, view x, int top, int bottom, int left, int last) {
  double strip[STRIP_COLUMNS * MAX_WINDOW];
  for (; left <= last; left += STRIP_COLUMNS) {
    const int rows = bottom - top + 1, columns = smaller(STRIP_COLUMNS, last + 1 - left);
    transpose(rows, columns, &AT(x, top, left), x.ld, strip, STRIP_COLUMNS);
    replay_on_columns(trails, count, columns, strip, STRIP_COLUMNS, top);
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

/* Reflects the rows of the block of order 3 at x. Only the first is stored; `foot` gets the others, column by column. */
INLINE void reflect_block_rows(coefficients r, double *x, int ld, pair foot[3]) {
  double *const y = x + ld, *const z = y + ld;
  pair top = {x[0], y[0]}, middle = {x[1], y[1]}, bottom = {x[2], y[2]}, z0 = splat(z[0]), z1 = splat(z[1]), z2 = splat(z[2]);
  reflect(r, &top, &middle, &bottom);
  reflect(r, &z0, &z1, &z2);
  x[0] = top[0], y[0] = top[1], z[0] = z0[0];
  foot[0] = (pair){middle[0], bottom[0]}, foot[1] = (pair){middle[1], bottom[1]}, foot[2] = (pair){z1[0], z2[0]};
}

/* The place of the largest of six entries. Each carries its place in its last bits, which saves branches that no processor can predict. */
INLINE int place_of_largest(const pair entries[3]) {
  pair largest = {0};
  UNROLLED for (int j = 0; j < 3; j++) {
    const v128_t size = wasm_v128_and((v128_t)entries[j], wasm_i64x2_splat(INT64_MAX - 7));
    largest = (pair)wasm_f64x2_pmax((v128_t)largest, wasm_v128_or(size, wasm_i64x2_make(2 * j, 2 * j + 1)));
  }
  return wasm_i32x4_extract_lane(wasm_f64x2_pmax((v128_t)largest, (v128_t)swapped(largest)), 0) & 7;
}

/* Reflects the rows of T's block at k, and gives a null vector of the last two, by elimination with complete pivoting. */
INLINE void reflect_to_null_vector(coefficients r, view t, int k, double x[3]) {
  double *const block = &AT(t, k + 1, k);
  pair foot[3];
  reflect_block_rows(r, block - 1, t.ld, foot);
  UNROLLED for (int j = 0; j < 3; j++) store(block + j * t.ld, foot[j]);
  const int place = place_of_largest(foot), row = place & 1, column = place >> 1;
  x[0] = x[1] = x[2] = 0;
  if (block[row + column * t.ld] == 0) return;
  const int a = column == 0, b = 2 - (column == 2);
  const double *pivot_row = block + row, *other_row = block + 1 - row, below = other_row[column * t.ld];
  const pair ratios = (pair){pivot_row[a * t.ld], pivot_row[b * t.ld]} / splat(pivot_row[column * t.ld]);
  pair rest = (pair){other_row[a * t.ld], other_row[b * t.ld]} - splat(below) * ratios;
  /* Products of subnormal numbers would lose the direction. */
  if (fabs(rest[0]) + fabs(rest[1]) < 0x1p-900) rest = rest[0] == 0 && rest[1] == 0 ? (pair){0, 1} : rest * splat(0x1p600);
  x[a] = rest[1], x[b] = -rest[0], x[column] = ratios[1] * rest[0] - ratios[0] * rest[1];
}

/* The rows `above` to `hi` and the columns up to `beyond`, in which a step is applied at once. */
typedef struct {
  view h, t;
  int above, beyond, hi;
} window;

/*
 * Reflects the block of order 3 at x from both sides, but for its first row from the right, and the entry below its corner.
 * The foot of its first column is the next bulge, whose reflector is given.
 */
INLINE reflector reflect_diagonal_block(coefficients left, coefficients right, int has_next, double *x, int ld) {
  double *const y = x + ld, *const z = y + ld;
  pair foot[3];
  reflect_block_rows(left, x, ld, foot);
  reflect(right, &foot[0], &foot[1], &foot[2]);
  store(y + 1, foot[1]), store(z + 1, foot[2]);
  double fill = 0, beta;
  if (has_next) {
    fill = right.tau_v2[0] * z[3];
    y[3] = -fill * right.v1[0], z[3] -= fill * right.v2[0];
  }
  const reflector next = reflector_for(foot[0][0], foot[0][1], -fill, &beta);
  x[1] = beta, x[2] = 0;
  return next;
}

/*
 * Moves a bulge on from the line k, and gives its next reflector. Each reflector is found as soon as its entries are
 * known, so that the processor works on the long lines while it waits for the root and the quotients.
 */
INLINE reflector advance(int is_pencil, window w, int k, reflector from_left, reflector *from_right) {
  const view h = w.h, t = w.t;
  const int has_next = k + 3 <= w.hi, columns = w.beyond - k - 2, rows = k - w.above + 1;
  const coefficients left = spread(from_left);
  if (!is_pencil) {
    const reflector next = reflect_diagonal_block(left, left, has_next, &AT(h, k, k), h.ld);
    reflect_rows(left, columns, &AT(h, k, k + 3), h.ld);
    reflect_columns(2, left, rows, &AT(h, w.above, k), h.ld);
    return next;
  }
  double x[3], unused;
  reflect_to_null_vector(left, t, k, x);
  const reflector opposite = *from_right = reflector_for(x[0], x[1], x[2], &unused);
  reflect_rows(left, columns, &AT(h, k, k + 3), h.ld);
  reflect_rows(left, columns, &AT(t, k, k + 3), t.ld);
  const coefficients right = spread(opposite);
  const reflector next = reflect_diagonal_block(left, right, has_next, &AT(h, k, k), h.ld);
  reflect_columns(2, right, rows + 2, &AT(t, w.above, k), t.ld);
  AT(t, k + 1, k) = AT(t, k + 2, k) = 0;
  reflect_columns(2, right, rows, &AT(h, w.above, k), h.ld);
  return next;
}

/* The last step, on two lines. */
static void push_out(const window *w, reflector r, reflector *from_right) {
  const view h = w->h, t = w->t;
  const int k = w->hi - 1, columns = w->beyond - k + 1, rows = w->hi - w->above + 1;
  reflect_two_lines(r.tau, r.v1, columns, &AT(h, k, k), 1, h.ld);
  if (t.data) {
    double unused;
    reflect_two_lines(r.tau, r.v1, columns, &AT(t, k, k), 1, t.ld);
    r = *from_right = reflector_for(AT(t, k + 1, k + 1), -AT(t, k + 1, k), 0, &unused);
    reflect_two_lines(r.tau, r.v1, rows, &AT(t, w->above, k), t.ld, 1);
    AT(t, k + 1, k) = 0;
  }
  reflect_two_lines(r.tau, r.v1, rows, &AT(h, w->above, k), h.ld, 1);
}

/* Takes the steps of one bulge through a window, records them, and gives its next reflector. */
INLINE reflector follow_trail(int is_pencil, const window *w, reflector r, trail *left, trail *right) {
  const int whole = left->count - left->ends_block, at = left->at;
  const window local = *w;
  AS_WRITTEN for (int step = 0; step < whole; step++) {
    left->steps[step] = r;
    r = advance(is_pencil, local, at + step, r, &right->steps[step]);
  }
  if (left->ends_block) left->steps[whole] = r, push_out(w, r, &right->steps[whole]);
  return r;
}

static void chase_chain(const pencil *p, int lo, int hi, int bulges, const shift_pair *shifts, double h_scale, double t_scale) {
  const view h = p->h, t = p->t;
  const int length = SPACING * (bulges - 1);
  reflector due[MAX_CHAIN];
  trail from_left[MAX_CHAIN], opposite[MAX_CHAIN], *const from_right = t.data ? opposite : from_left;

  for (int front = lo; front < hi + length; front += STEPS_PER_WINDOW) {
    const int top = larger(lo, front - length), bottom = smaller(hi, front + STEPS_PER_WINDOW + 1);
    /* Margins too thin to repay a pass of their own are updated at once. */
    const window w = {h, t, top - p->first < THIN_MARGIN ? p->first : top, p->last - bottom < THIN_MARGIN ? p->last : bottom, hi};
    for (int bulge = 0, start = front; bulge < bulges; bulge++, start -= SPACING) {
      const int at = larger(lo, start), end = smaller(hi, start + STEPS_PER_WINDOW);
      trail *left = &from_left[bulge], *right = &from_right[bulge];
      left->at = right->at = at, left->count = right->count = larger(0, end - at);
      left->ends_block = right->ends_block = end == hi && at < end;
      if (at >= end) continue;
      if (at == lo) {
        double x[3], unused;
        shifted_column(p, lo, shifts[bulge], h_scale, t_scale, x);
        due[bulge] = reflector_for(x[0], x[1], x[2], &unused);
      }
      due[bulge] = t.data ? follow_trail(1, &w, due[bulge], left, right) : follow_trail(0, &w, due[bulge], left, right);
    }
    replay_on_rows(from_left, bulges, h, top, bottom, w.beyond + 1, p->last);
    replay_on_columns(from_right, bulges, w.above - p->first, &AT(h, p->first, 0), h.ld, 0);
    replay_on_columns(from_right, bulges, p->z_rows, p->z.data, p->z.ld, 0);
    if (!t.data) continue;
    replay_on_rows(from_left, bulges, t, top, bottom, w.beyond + 1, p->last);
    replay_on_columns(from_right, bulges, w.above - p->first, &AT(t, p->first, 0), t.ld, 0);
    replay_on_columns(from_left, bulges, p->q_rows, p->q.data, p->q.ld, 0);
  }
}

void chase_bulges(const pencil *p, int lo, int hi, int bulges, const shift_pair *shifts, double h_scale, double t_scale) {
  for (int done = 0; done < bulges; done += MAX_CHAIN)
    chase_chain(p, lo, hi, smaller(MAX_CHAIN, bulges - done), shifts + done, h_scale, t_scale);
}
