/*
 * A batch of sweeps passes over a strip of the matrix while a copy of it is in the cache (Van Zee, van de Geijn and
 * Quintana-Ortí 2014). Each line of the copy has a scale, so that a rotation takes two multiplications (Gentleman 1973).
 * A rotation that would take a scale below LEAST_SCALE is applied with four, and returns both of its lines to scale 1.
 */
#include "blas/sweep-batches.h"

#include "blas/vector.h"
#include "runtime/arena.h"

#define LEAST_SCALE 0x1p-64

/* A strip is as wide as the registers allow. Several are copied at once, to read whole cache lines. */
enum { VECTORS = 3, WIDTH = 2 * VECTORS, STRIPS = 4 };

/* The copy is repaid by this many rotations for each line, where the lines and the sweeps are this long. */
enum { LEAST_DEPTH = 4, LEAST_LENGTH = 12 };

/*
 * Sweeps go in twos: step j is rotation j of the first, and then rotation j + 1 of the second. A run has `steps` of them
 * from `line` down, or, if that is 0, the one rotation `line` in full. Each takes four factors.
 */
typedef struct {
  int line, steps, sweeps_before;
} sweep_run;

typedef struct {
  int count, rotations, low, high, runs;
  const sweep *sweeps;
  sweep_run *run;
  double *scale, *factors, *end;
} sweep_batch;

static void add_full_rotation(sweep_batch *batch, const sweep *of, int j, int sweeps_before) {
  if (j < of->low || j >= of->high) return;
  const pair cs = load(rotation(of, j)), scales = load(batch->scale + j);
  store(batch->end, cs * scales), store(batch->end + 2, swapped(cs) * scales * (pair){-1, 1});
  store(batch->scale + j, splat(1));
  batch->end += 4, batch->run[batch->runs++] = (sweep_run){j, 0, sweeps_before};
}

/* Adds steps from j down for as long as the scales allow, and gives their number. */
static int add_scaled_run(sweep_batch *batch, const sweep *one, const sweep *two, int j, int sweeps_before) {
  const int most = j < one->high && j + 1 < two->high ? j + 1 - larger(one->low, two->low - 1) : 0;
  double *scale = batch->scale + j, *factors = batch->end;
  int steps = 0;
  for (; steps < most; steps++, scale--, factors += 4) {
    const pair first = load(rotation(one, j - steps)), second = load(rotation(two, j + 1 - steps));
    const pair c = {first[0], second[0]}, s = {first[1], second[1]}, carried = {scale[1], scale[2]};
    const pair next = {scale[0], -s[0] * scale[0]}, left_behind = -s * next, carried_on = s * carried;
    if (!all_reach(left_behind, LEAST_SCALE) || !all_reach(carried_on, LEAST_SCALE)) break;
    store(factors, c * next / carried_on), store(factors + 2, c * carried / left_behind);
    scale[0] = carried_on[0], scale[1] = carried_on[1], scale[2] = left_behind[1];
  }
  if (steps > 0) batch->end = factors, batch->run[batch->runs++] = (sweep_run){j, steps, sweeps_before};
  return steps;
}

static sweep_batch extent_of(int count, const sweep *sweeps) {
  sweep_batch batch = {.count = count, .sweeps = sweeps, .low = sweeps->low};
  AS_WRITTEN for (int k = 0; k < count; k++) {
    batch.low = smaller(batch.low, sweeps[k].low), batch.high = larger(batch.high, sweeps[k].high);
    batch.rotations += sweeps[k].high - sweeps[k].low;
  }
  return batch;
}

/* The caller releases `scale`. */
static void plan(sweep_batch *batch) {
  const int lines = batch->high + 1, factors = 4 * batch->rotations;
  batch->scale = arena_allocate((lines + factors) * sizeof(double) + batch->rotations * sizeof(sweep_run));
  batch->end = batch->factors = batch->scale + lines, batch->run = (sweep_run *)(batch->factors + factors);
  AS_WRITTEN for (int j = batch->low; j < lines; j++) batch->scale[j] = 1;
  for (int k = 0; k < batch->count; k += 2) {
    const sweep *one = batch->sweeps + k, *two = k + 1 < batch->count ? one + 1 : &(sweep){one->low, one->low, 0};
    for (int j = larger(one->high, two->high - 1) - 1; j >= smaller(one->low, two->low - 1); j--) {
      j -= add_scaled_run(batch, one, two, j, k);
      add_full_rotation(batch, one, j, k), add_full_rotation(batch, two, j + 1, k);
    }
  }
}

static void sweep_plainly(int count, const sweep *sweeps, line_set set) {
  for (const sweep *of = sweeps; set.length > 0 && of != sweeps + count; of++) {
    const int is_narrow = set.are_rows && set.length <= 2 && of + 1 != sweeps + count;
    if (is_narrow && of[1].high == of->high && of[1].low == of->low + 1) {
      sweep_rows_twice(of[0], of[1], set.data, set.data + (set.length - 1) * set.ld);
      of++;
    } else {
      apply_sweep(*of, set);
    }
  }
}

/* x is the line of the first step. */
KERNEL take_steps(int steps, const double *factors, double *x) {
  pair carried[VECTORS][2];
  x += WIDTH;
  UNROLLED for (int p = 0; p < VECTORS; p++) carried[p][0] = load(x + 2 * p), carried[p][1] = load(x + WIDTH + 2 * p);
  const double *end = x - steps * WIDTH;
  AS_WRITTEN do {
    pair line[VECTORS];
    x -= WIDTH;
    DETACH(x);
    DETACH(factors);
    UNROLLED for (int p = 0; p < VECTORS; p++) line[p] = load(x + 2 * p);
    UNROLLED for (int k = 0; k < 2; k++) {
      const pair taken = splat(factors[k]), given = splat(factors[2 + k]);
      UNROLLED for (int p = 0; p < VECTORS; p++) {
        const pair left_behind = line[p] + given * carried[p][k];
        carried[p][k] += taken * line[p];
        line[p] = left_behind;
      }
    }
    UNROLLED for (int p = 0; p < VECTORS; p++) store(x + 2 * WIDTH + 2 * p, line[p]);
    factors += 4;
  } while (x != end);
  UNROLLED for (int p = 0; p < VECTORS; p++) store(x + 2 * p, carried[p][0]), store(x + WIDTH + 2 * p, carried[p][1]);
}

INLINE int is_zero_line(const double *x) {
  AS_WRITTEN for (int i = 0; i < WIDTH; i++) if (x[i] != 0) return 0;
  return 1;
}

/* Zero lines at the end are skipped. A transformation that starts from the identity loses one of them to each sweep. */
static void sweep_strip(const sweep_batch *batch, double *strip) {
  int filled = batch->high;
  while (filled >= batch->low && is_zero_line(strip + filled * WIDTH)) filled--;
  const double *factors = batch->factors;
  for (const sweep_run *run = batch->run; run != batch->run + batch->runs; factors += 4 * larger(1, run++->steps)) {
    const int skipped = larger(0, run->line - filled - run->sweeps_before);
    double *x = strip + run->line * WIDTH;
    if (skipped < run->steps) take_steps(run->steps - skipped, factors + 4 * skipped, x - skipped * WIDTH);
    if (run->steps > 0) continue;
    UNROLLED for (int i = 0; i < WIDTH; i += 2) {
      const pair next = load(x + i), carried = load(x + WIDTH + i);
      store(x + i, splat(factors[0]) * next + splat(factors[1]) * carried);
      store(x + WIDTH + i, splat(factors[2]) * next + splat(factors[3]) * carried);
    }
  }
}

/* Copies at most STRIPS·WIDTH entries of each column, and gives bounds on their moduli. */
static pair pack_columns(const sweep_batch *batch, int rows, const double *x, int ld, double *strips) {
  const int size = (batch->high + 1) * WIDTH, whole = rows / WIDTH, rest = rows - whole * WIDTH;
  pair largest = {0};
  for (int j = batch->low; j <= batch->high; j++) {
    const double *from = x + j * ld;
    double *to = strips + j * WIDTH;
    AS_WRITTEN for (int k = 0; k < whole; k++, from += WIDTH, to += size) {
      const pair first = load(from), second = load(from + 2), third = load(from + 4);
      store(to, first), store(to + 2, second), store(to + 4, third);
      largest = raised_to(largest, raised_to(raised_to(moduli(first), second), third));
    }
    AS_WRITTEN for (int i = 0; rest > 0 && i < WIDTH; i++) to[i] = i < rest ? from[i] : 0, largest = raised_to(largest, splat(to[i]));
  }
  return largest;
}

static void unpack_columns(const sweep_batch *batch, int rows, double *x, int ld, const double *strips) {
  const int size = (batch->high + 1) * WIDTH, whole = rows / WIDTH, rest = rows - whole * WIDTH;
  for (int j = batch->low; j <= batch->high; j++) {
    const pair scale = splat(batch->scale[j]);
    const double *from = strips + j * WIDTH;
    double *to = x + j * ld;
    AS_WRITTEN for (int k = 0; k < whole; k++, from += size, to += WIDTH)
      UNROLLED for (int i = 0; i < WIDTH; i += 2) store(to + i, scale * load(from + i));
    AS_WRITTEN for (int i = 0; i < rest; i++) to[i] = scale[0] * from[i];
  }
}

/* The same for at most WIDTH entries of each row. Missing columns repeat the last one, and an odd row the one before it. */
static pair pack_rows(const sweep_batch *batch, int columns, const double *x, int ld, double *strip) {
  const int last = batch->high - 1;
  pair largest[2] = {0};
  AS_WRITTEN for (int k = 0; k < WIDTH; k += 2) {
    const double *left = x + smaller(k, columns - 1) * ld, *right = x + smaller(k + 1, columns - 1) * ld;
    AS_WRITTEN for (int next = batch->low; next <= last + 1; next += 2) {
      const int i = smaller(next, last);
      const pair one = load(left + i), other = load(right + i);
      store(strip + k + i * WIDTH, (pair){one[0], other[0]}), store(strip + k + i * WIDTH + WIDTH, (pair){one[1], other[1]});
      largest[0] = raised_to(largest[0], one), largest[1] = raised_to(largest[1], other);
    }
  }
  return raised_to(largest[0], largest[1]);
}

static void unpack_rows(const sweep_batch *batch, int columns, double *x, int ld, const double *strip) {
  const int last = batch->high - 1;
  const double *scales = batch->scale;
  AS_WRITTEN for (int k = 0; k < columns; k += 2) {
    double *left = x + k * ld, *right = x + smaller(k + 1, columns - 1) * ld;
    AS_WRITTEN for (int next = batch->low; next <= last + 1; next += 2) {
      const int i = smaller(next, last);
      const pair scale = load(scales + i), one = load(strip + k + i * WIDTH), other = load(strip + k + i * WIDTH + WIDTH);
      store(left + i, scale * (pair){one[0], other[0]}), store(right + i, scale * (pair){one[1], other[1]});
    }
  }
}

/* Gives the number of entries of each line that it has done, from `done` on. */
static int sweep_part(const sweep_batch *batch, const line_set *set, int done, double *strips) {
  const int length = smaller(set->length - done, set->are_rows ? WIDTH : STRIPS * WIDTH), ld = set->ld;
  double *x = set->data + done * (set->are_rows ? ld : 1);
  /* Entries that the scales could take to overflow are rotated plainly. */
  if (!(total((set->are_rows ? pack_rows : pack_columns)(batch, length, x, ld, strips)) < 0x1p900)) {
    sweep_plainly(batch->count, batch->sweeps, (line_set){length, x, ld, set->are_rows});
    return length;
  }
  for (int k = 0; k * WIDTH < length; k++) sweep_strip(batch, strips + k * (batch->high + 1) * WIDTH);
  (set->are_rows ? unpack_rows : unpack_columns)(batch, length, x, ld, strips);
  return length;
}

void sweep_line_sets(int count, const sweep *sweeps, int sets, const line_set *set) {
  sweep_batch batch = extent_of(count, sweeps);
  const int repays_copy = batch.rotations >= LEAST_DEPTH * (batch.high - batch.low) && batch.rotations >= LEAST_LENGTH * count;
  for (; sets > 0; sets--, set++) {
    if (set->length < LEAST_LENGTH || !repays_copy) {
      sweep_plainly(count, sweeps, *set);
      continue;
    }
    if (!batch.scale) plan(&batch);
    double *strips = arena_allocate(STRIPS * WIDTH * (batch.high + 1) * sizeof *strips);
    for (int done = 0; done < set->length;) done += sweep_part(&batch, set, done, strips);
    arena_release(strips);
  }
  arena_release(batch.scale);
}

/* Described in native/reductions/staircase/pencil_rotations.f90. */
void sweep_together_(const int *count, const int *ends, const double *cs, const int *room, const int *are_rows, const int *length,
                     double *x, const int *ld) {
  sweep sweeps[*count];
  AS_WRITTEN for (int k = 0; k < *count; k++) sweeps[k] = (sweep){ends[2 * k], ends[2 * k + 1], cs + 2 * *room * k};
  sweep_line_sets(*count, sweeps, 1, &(line_set){*length, x, *ld, *are_rows});
}
