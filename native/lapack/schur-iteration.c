/*
 * Multishift QR and QZ with aggressive early deflation (Braman, Byers and Mathias 2002; Kågström and Kressner 2006).
 *
 * It only splits the problem into diagonal blocks of order 1 and 2. LAPACK's `dlahqr` or `dhgeqz` then puts those in
 * standard form, and also finishes any block on which this has stalled, so convergence is LAPACK's.
 */
#include <float.h>
#include <math.h>

#include "lapack/views.h"
#include "runtime/arena.h"

/* Blocks of a smaller order take one pair of shifts at a time, and so do all windows. */
enum { EARLY_DEFLATION_FROM = 90, MAX_WINDOW = 58, EXCEPTIONAL_EVERY = 10, STALLED_AFTER = 60 };

typedef struct {
  double h_scale, t_scale; /* bring the norms near 1 */
  double zero_pivot;       /* an entry on T's diagonal up to this is an infinite eigenvalue */
} scales;

static int split_into_blocks(pencil p, int wants_form, int lo, int hi, scales by);

static double scaled_pivot(const pencil *p, int k, scales by) { return p->t.data ? by.t_scale * AT(p->t, k, k) : 1; }

/*
 * Whether the subdiagonal entry in row k is negligible beside its neighbours. For a matrix, its effect on the
 * eigenvalues must be so as well (Ahues and Tisseur 1997), which keeps the small eigenvalues of graded ones accurate.
 */
static int splits_at(const pencil *p, int k, scales by) {
  const double below = fabs(AT(p->h, k, k - 1)), upper = AT(p->h, k - 1, k - 1), lower = AT(p->h, k, k);
  if (below <= DBL_MIN) return 1;
  if (below > DBL_EPSILON * (fabs(upper) + fabs(lower))) return 0;
  const double beside = by.h_scale * fabs(AT(p->h, k - 1, k)), gap = by.h_scale * fabs(upper - lower);
  return p->t.data || (below * beside <= DBL_EPSILON * fabs(lower) * gap);
}

static void rotate(int count, double *x, double *y, int step, double c, double s) { drot_(&count, x, &step, y, &step, &c, &s); }

/* Clears H(row, j) against the entry to its right, where columns j and j + 1 of T are zero from row j + 1 down. */
static void rotate_columns(const pencil *p, int row, int j) {
  double c, s;
  dlartg_(&AT(p->h, row, j + 1), &AT(p->h, row, j), &c, &s, &AT(p->h, row, j + 1));
  AT(p->h, row, j) = 0;
  rotate(row - p->first, &AT(p->h, p->first, j + 1), &AT(p->h, p->first, j), 1, c, s);
  rotate(j + 1 - p->first, &AT(p->t, p->first, j + 1), &AT(p->t, p->first, j), 1, c, s);
  rotate(p->z_rows, &AT(p->z, 0, j + 1), &AT(p->z, 0, j), 1, c, s);
}

/* Moves a zero at T(k, k) to the bottom of the block, and splits it off as an infinite eigenvalue. */
static void deflate_infinite(const pencil *p, int lo, int hi, int k) {
  AT(p->t, k, k) = 0;
  for (; k < hi; k++) {
    double c, s;
    const int left = larger(lo, k - 1);
    dlartg_(&AT(p->t, k, k + 1), &AT(p->t, k + 1, k + 1), &c, &s, &AT(p->t, k, k + 1));
    AT(p->t, k + 1, k + 1) = 0;
    rotate(p->last - k - 1, &AT(p->t, k, k + 2), &AT(p->t, k + 1, k + 2), p->t.ld, c, s);
    rotate(p->last - left + 1, &AT(p->h, k, left), &AT(p->h, k + 1, left), p->h.ld, c, s);
    rotate(p->q_rows, &AT(p->q, 0, k), &AT(p->q, 0, k + 1), 1, c, s);
    if (k > lo) rotate_columns(p, k + 1, k - 1);
  }
  rotate_columns(p, hi, hi - 1);
}

/* The scaled eigenvalues of the 2×2 block at k. */
static shift_pair block_eigenvalues(const pencil *p, int k, scales by) {
  const double first = scaled_pivot(p, k, by), second = scaled_pivot(p, k + 1, by);
  const double coupling = p->t.data ? by.t_scale * AT(p->t, k, k + 1) : 0;
  const double a = by.h_scale * AT(p->h, k, k) / first, c = by.h_scale * AT(p->h, k + 1, k) / first;
  const double b = (by.h_scale * AT(p->h, k, k + 1) - a * coupling) / second;
  const double d = (by.h_scale * AT(p->h, k + 1, k + 1) - c * coupling) / second;
  const double half_gap = (a - d) / 2, discriminant = half_gap * half_gap + b * c, root = sqrt(fabs(discriminant));
  if (discriminant < 0) return (shift_pair){d + half_gap, d + half_gap, root};
  const double far = half_gap + copysign(root, half_gap);
  return (shift_pair){d + far, far == 0 ? d : d - b * c / far, 0};
}

/* Pairs up the eigenvalues of the quasi-triangular rows `top` to `bottom`, from the bottom up. Gives the number of pairs. */
static int collect_shifts(const pencil *p, int top, int bottom, scales by, int wanted, shift_pair *shifts) {
  int count = 0;
  double single = NAN;
  for (int k = bottom; k >= top && count < wanted; k--) {
    if (k > top && AT(p->h, k, k - 1) != 0) {
      shifts[count++] = block_eigenvalues(p, --k, by);
      continue;
    }
    const double value = by.h_scale * AT(p->h, k, k) / scaled_pivot(p, k, by);
    if (!isfinite(value)) continue;
    if (isnan(single)) single = value;
    else shifts[count++] = (shift_pair){single, value, 0}, single = NAN;
  }
  return count;
}

/* X = X·U for a block of `count` rows, or X = Uᵀ·X for one of `count` columns. U has the given order. */
static void transform_block(int from_left, int count, double *x, int ld, int order, const double *u, int ldu) {
  if (count <= 0) return;
  const int rows = from_left ? order : count, columns = from_left ? count : order;
  const double one = 1, zero = 0;
  double *product = arena_allocate(rows * columns * sizeof *product);
  if (from_left) dgemm_("T", "N", &rows, &columns, &order, &one, u, &ldu, x, &ld, &zero, product, &rows, 1, 1);
  else dgemm_("N", "N", &rows, &columns, &order, &one, x, &ld, u, &ldu, &zero, product, &rows, 1, 1);
  copy_block(rows, columns, product, rows, x, ld);
  arena_release(product);
}

/* Householder's reduction of rows and columns 0 to `hi` of a window. */
static void reduce_to_hessenberg(const pencil *w, int hi) {
  double work[MAX_WINDOW + 1], tau;
  for (int j = 0, one = 1, height = hi + 1; j < hi - 1; j++) {
    const int length = hi - j, columns = w->last - j;
    double *v = &AT(w->h, j + 1, j);
    dlarfg_(&length, v, v + 1, &one, &tau);
    dlarf1f_("L", &length, &columns, v, &one, &tau, &AT(w->h, j + 1, j + 1), &w->h.ld, work, 1);
    dlarf1f_("R", &height, &length, v, &one, &tau, &AT(w->h, 0, j + 1), &w->h.ld, work, 1);
    dlarf1f_("R", &w->z_rows, &length, v, &one, &tau, &AT(w->z, 0, j + 1), &w->z.ld, work, 1);
    rescale(length - 1, 0, v + 1);
  }
}

/* Clears the negligible end of the spike in column 0 of a quasi-triangular window. Gives the last row that is left. */
static int trim_spike(const pencil *w) {
  int kept = w->last;
  while (kept > 0) {
    const int top = kept > 1 && AT(w->h, kept, kept - 1) != 0 ? kept - 1 : kept;
    double size = fmin(fabs(AT(w->h, kept, kept)), fabs(AT(w->h, top, top)));
    if (top < kept) size += sqrt(fabs(AT(w->h, kept, top))) * sqrt(fabs(AT(w->h, top, kept)));
    if (fmax(fabs(AT(w->h, kept, 0)), fabs(AT(w->h, top, 0))) > fmax(DBL_MIN, DBL_EPSILON * size)) break;
    AT(w->h, kept, 0) = AT(w->h, top, 0) = 0;
    kept = top - 1;
  }
  return kept;
}

/*
 * Brings the trailing window of the block to Schur form. Its link to the rest becomes a spike, and eigenvalues at
 * the negligible end of that have converged. The others are the next shifts. Gives how many have converged.
 */
static int deflate_early(const pencil *p, int hi, int order, scales by, int *pairs, shift_pair *shifts) {
  /* Row and column 0 of the copy only border the window, and hold the spike. */
  const int top = hi - order + 1, ld = order + 1, area = ld * ld, is_pencil = p->t.data != 0;
  double *storage = arena_allocate(4 * area * sizeof *storage);
  rescale(4 * area, 0, storage);
  pencil w = {.h = {storage, ld}, .z = {storage + area, ld}, .last = order};
  w.z_rows = start_transformation("I", ld, w.z);
  copy_block(order, order, &AT(p->h, top, top), p->h.ld, &AT(w.h, 1, 1), ld);
  w.q = w.z;
  if (is_pencil) {
    w.t = (view){storage + 2 * area, ld}, w.q = (view){storage + 3 * area, ld};
    w.q_rows = start_transformation("I", ld, w.q);
    copy_block(order, order, &AT(p->t, top, top), p->t.ld, &AT(w.t, 1, 1), ld);
  }

  int kept = order;
  const int is_reduced = split_into_blocks(w, 1, 1, order, by);
  if (is_reduced) {
    for (int i = 1; i <= order; i++) AT(w.h, i, 0) = AT(p->h, top, top - 1) * AT(w.q, 1, i);
    kept = trim_spike(&w);
  }
  *pairs = is_reduced ? collect_shifts(&w, 1, kept, by, *pairs, shifts) : 0;

  if (kept < order) {
    if (is_pencil) rotate_to_hessenberg_(&ld, &(int){1}, &(int){kept + 1}, w.h.data, w.t.data, &ld, w.q.data, &ld, w.z.data);
    else reduce_to_hessenberg(&w, kept);
    copy_block(order, ld, &AT(w.h, 1, 0), ld, &AT(p->h, top, top - 1), p->h.ld);
    if (is_pencil) copy_block(order, order, &AT(w.t, 1, 1), ld, &AT(p->t, top, top), p->t.ld);
    const double *u = &AT(w.q, 1, 1), *v = &AT(w.z, 1, 1);
    for (int k = 0; k <= is_pencil; k++) {
      const view x = k ? p->t : p->h;
      transform_block(1, p->last - hi, &AT(x, top, hi + 1), x.ld, order, u, ld);
      transform_block(0, top - p->first, &AT(x, p->first, top), x.ld, order, v, ld);
    }
    transform_block(0, p->q_rows, &AT(p->q, 0, top), p->q.ld, order, u, ld);
    transform_block(0, p->z_rows, &AT(p->z, 0, top), p->z.ld, order, v, ld);
  }
  arena_release(storage);
  return order - kept;
}

static int window_for(int order) { return order < 120 ? 16 : order < 300 ? 24 : order < 700 ? 36 : order < 1500 ? 48 : MAX_WINDOW; }

/* One step on an unreduced block: early deflation where it pays, and a sweep unless that was fruitful. */
static void iterate(const pencil *p, int lo, int hi, scales by, int exceptional) {
  shift_pair shifts[MAX_WINDOW / 2];
  /* Sweeps that are accumulated cost as much as those on a larger block. */
  const int weight = (hi - lo + 1) * (p->z_rows > hi - lo ? 3 : 2) / 2;
  int pairs = 0;
  if (exceptional) {
    /* Shifts that keep their distance from all eigenvalues alike, as for a cyclic matrix, need a push off centre. */
    const double centre = by.h_scale * AT(p->h, hi, hi) / scaled_pivot(p, hi, by);
    const double radius = by.h_scale * fabs(AT(p->h, hi, hi - 1) / scaled_pivot(p, hi - 1, by));
    shifts[pairs++] = (shift_pair){centre + 0.8 * radius, centre + 0.8 * radius, 0.6 * radius};
  } else if (weight >= EARLY_DEFLATION_FROM) {
    const int order = window_for(weight);
    pairs = order / 3;
    const int converged = deflate_early(p, hi, order, by, &pairs, shifts);
    if (4 * converged >= order) return;
    hi -= converged;
  }
  if (pairs == 0) {
    shifts[pairs++] = block_eigenvalues(p, hi - 1, by);
    /* Of two real shifts, the one nearer the corner is taken twice: it converges whatever the other does. */
    shifts[0].re1 = shifts[0].re2;
  }
  chase_bulges(p, lo, hi, pairs, shifts, by.h_scale, by.t_scale);
}

/* Whether all of rows `ilo` to `ihi` came apart. Without `wants_form`, only the eigenvalues are preserved. */
static int split_into_blocks(pencil p, int wants_form, int ilo, int ihi, scales by) {
  /* Each pass removes a row from the bottom, splits off an infinite eigenvalue, or counts towards a stall. */
  for (int hi = ihi, fruitless = 0; hi > ilo;) {
    int lo = hi;
    while (lo > ilo && !splits_at(&p, lo, by)) lo--;
    if (lo > ilo) AT(p.h, lo, lo - 1) = 0;
    if (!wants_form) p.first = lo, p.last = hi;
    int infinite = p.t.data && lo < hi ? hi : lo - 1;
    while (infinite >= lo && fabs(AT(p.t, infinite, infinite)) > by.zero_pivot) infinite--;
    if (infinite >= lo) deflate_infinite(&p, lo, hi, infinite);
    else if (hi - lo < 2) hi = lo - 1, fruitless = 0;
    else if (++fruitless == STALLED_AFTER) return 0;
    else iterate(&p, lo, hi, by, fruitless % EXCEPTIONAL_EVERY == 0);
  }
  return 1;
}

/* The Frobenius norm of the Hessenberg block `lo` to `hi`. */
static double block_norm(view x, int lo, int hi, int subdiagonals) {
  double norm = 0;
  for (int j = lo, one = 1; j <= hi; j++) {
    const int length = smaller(j + subdiagonals, hi) - lo + 1;
    const double column = dnrm2_(&length, &AT(x, lo, j), &one);
    norm = dlapy2_(&norm, &column);
  }
  return norm;
}

void split_hessenberg(const pencil *p, int wants_form, int lo, int hi) {
  if (hi - lo < 2) return;
  const double h_norm = block_norm(p->h, lo, hi, 1), t_norm = p->t.data ? block_norm(p->t, lo, hi, 0) : 1;
  if (!isfinite(h_norm + t_norm)) return;
  /* Callers may have left reflectors below the forms. */
  for (int j = lo; j < hi; j++) {
    rescale(hi - j - 1, 0, &AT(p->h, j + 2, j));
    if (p->t.data) rescale(hi - j, 0, &AT(p->t, j + 1, j));
  }
  const scales by = {scalbn(1, -ilogb(fmax(h_norm, DBL_MIN))), scalbn(1, -ilogb(fmax(t_norm, DBL_MIN))), fmax(DBL_MIN, DBL_EPSILON * t_norm)};
  split_into_blocks(*p, wants_form, lo, hi, by);
}
