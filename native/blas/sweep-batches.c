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

/*
 * Sweeps go in twos: step j is rotation j of the first, and then rotation j + 1 of the second. A run has `steps` of them
 * from `line` down, or, if that is 0, the one rotation `line` in full. Each takes four factors.
 */
typedef struct {
  int line, steps, sweeps_before;
} sweep_run;

typedef struct {
  int low, high, runs;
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

/* The caller releases `scale`. */
static sweep_batch planned(int count, const sweep *sweeps) {
  sweep_batch batch = {.low = sweeps->low};
  int rotations = 0;
  AS_WRITTEN for (int k = 0; k < count; k++) {
    batch.low = smaller(batch.low, sweeps[k].low), batch.high = larger(batch.high, sweeps[k].high);
    rotations += sweeps[k].high - sweeps[k].low;
  }
  batch.scale = arena_allocate((batch.high + 1 + 4 * rotations) * sizeof(double) + rotations * sizeof(sweep_run));
  batch.end = batch.factors = batch.scale + batch.high + 1, batch.run = (sweep_run *)(batch.factors + 4 * rotations);
  AS_WRITTEN for (int j = batch.low; j <= batch.high; j++) batch.scale[j] = 1;
  for (int k = 0; k < count; k += 2) {
    const sweep *one = sweeps + k, *two = k + 1 < count ? one + 1 : &(sweep){one->low, one->low, 0};
    for (int j = larger(one->high, two->high - 1) - 1; j >= smaller(one->low, two->low - 1); j--) {
      j -= add_scaled_run(&batch, one, two, j, k);
      add_full_rotation(&batch, one, j, k), add_full_rotation(&batch, two, j + 1, k);
    }
  }
  return batch;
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

/* At most STRIPS·WIDTH rows. Entries that the scales could take to overflow are held smaller by a power of two. */
static void sweep_strips(const sweep_batch *batch, int rows, double *x, int ld, double *strips) {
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
  const double growth = total(largest) > 0x1p900 ? 0x1p100 : 1;
  for (int k = 0; k * WIDTH < rows; k++) {
    rescale(size - batch->low * WIDTH, 1 / growth, strips + k * size + batch->low * WIDTH);
    sweep_strip(batch, strips + k * size);
  }
  for (int j = batch->low; j <= batch->high; j++) {
    const pair scale = splat(growth * batch->scale[j]);
    const double *from = strips + j * WIDTH;
    double *to = x + j * ld;
    AS_WRITTEN for (int k = 0; k < whole; k++, from += size, to += WIDTH)
      UNROLLED for (int i = 0; i < WIDTH; i += 2) store(to + i, scale * load(from + i));
    AS_WRITTEN for (int i = 0; i < rest; i++) to[i] = scale[0] * from[i];
  }
}

void sweep_bands(int count, const sweep *sweeps, int bands, const row_band *band) {
  while (bands > 0 && band->rows <= 0) bands--, band++;
  if (bands == 0) return;
  const sweep_batch batch = planned(count, sweeps);
  double *strips = arena_allocate(STRIPS * WIDTH * (batch.high + 1) * sizeof *strips);
  for (; bands > 0; bands--, band++)
    for (int top = 0; top < band->rows; top += STRIPS * WIDTH)
      sweep_strips(&batch, smaller(STRIPS * WIDTH, band->rows - top), band->data + top, band->ld, strips);
  arena_release(strips), arena_release(batch.scale);
}
