/* A batch of sweeps passes over a strip of the matrix while a copy of it is in the cache (Van Zee, van de Geijn and Quintana-Ortí 2014). */
#include "blas/sweep-batches.h"

#include "blas/sweep-kernels.h"
#include "blas/vector.h"
#include "runtime/arena.h"

/* Several strips are copied at once, to read whole cache lines. */
enum { WIDTH = STRIP_WIDTH, STRIPS = 4 };

/* The copy is repaid by this many rotations for each line, where the lines and the sweeps are this long. */
enum { LEAST_DEPTH = 4, LEAST_LENGTH = 12 };

/* The sweeps act on the lines from `low` to `high`. */
typedef struct {
  int count, rotations, low, high;
  const scaled_sweep *sweeps;
} sweep_batch;

INLINE void extend(sweep_batch *batch, int low, int high) {
  batch->low = smaller(batch->low, low), batch->high = larger(batch->high, high), batch->rotations += high - low;
}

INLINE int repays_copy(const sweep_batch *batch, int length) {
  const int is_deep = batch->rotations >= LEAST_DEPTH * (batch->high - batch->low);
  return is_deep && length >= LEAST_LENGTH && batch->rotations >= LEAST_LENGTH * batch->count;
}

/* The lines past `filled` are zero. Each sweep fills one more of them. */
static void sweep_in_twos(const sweep_batch *batch, int filled, const line_set *set) {
  for (int k = 0; k < batch->count; k += 2)
    apply_sweeps(smaller(2, batch->count - k), batch->sweeps + k, batch->low - 1, filled + k + 1, set);
}

INLINE int is_zero_line(const double *x) {
  AS_WRITTEN for (int i = 0; i < WIDTH; i++) if (x[i] != 0) return 0;
  return 1;
}

/* Zero lines at the end are skipped, which saves a third for a transformation that starts from the identity. */
static void sweep_strip(const sweep_batch *batch, double *strip) {
  int filled = batch->high;
  while (filled >= batch->low && is_zero_line(strip + filled * WIDTH)) filled--;
  sweep_in_twos(batch, filled, &(line_set){WIDTH, strip, WIDTH, 0});
}

/* Copies at most STRIPS·WIDTH entries of each column to the strips, or back. */
INLINE void copy_columns(int back, const sweep_batch *batch, int rows, double *x, int ld, double *strips) {
  const int size = (batch->high + 1) * WIDTH, whole = rows / WIDTH, rest = rows - whole * WIDTH;
  for (int j = batch->low; j <= batch->high; j++) {
    double *column = x + j * ld, *line = strips + j * WIDTH;
    AS_WRITTEN for (int k = 0; k < whole; k++, column += WIDTH, line += size)
      UNROLLED for (int i = 0; i < WIDTH; i += 2) store((back ? column : line) + i, load((back ? line : column) + i));
    AS_WRITTEN for (int i = 0; back && i < rest; i++) column[i] = line[i];
    AS_WRITTEN for (int i = 0; !back && rest > 0 && i < WIDTH; i++) line[i] = i < rest ? column[i] : 0;
  }
}

/* The same for at most WIDTH entries of each row. Missing columns repeat the last one, and an odd row the one before it. */
INLINE void copy_rows(int back, const sweep_batch *batch, int columns, double *x, int ld, double *strip) {
  const int last = batch->high - 1;
  AS_WRITTEN for (int k = 0; k < WIDTH; k += 2) {
    double *left = x + smaller(k, columns - 1) * ld, *right = x + smaller(k + 1, columns - 1) * ld;
    AS_WRITTEN for (int next = batch->low; next <= last + 1; next += 2) {
      const int i = smaller(next, last);
      double *in_matrix[] = {left + i, right + i}, *in_strip[] = {strip + k + i * WIDTH, strip + k + (i + 1) * WIDTH};
      double **from = back ? in_strip : in_matrix, **to = back ? in_matrix : in_strip;
      const pair one = load(from[0]), other = load(from[1]);
      store(to[0], (pair){one[0], other[0]}), store(to[1], (pair){one[1], other[1]});
    }
  }
}

void sweep_line_set(int count, const scaled_sweep *sweeps, const line_set *set) {
  if (count == 0 || set->length <= 0) return;
  sweep_batch batch = {.count = count, .sweeps = sweeps, .low = sweeps->low};
  AS_WRITTEN for (int k = 0; k < count; k++) extend(&batch, sweeps[k].low, sweeps[k].high);
  if (!repays_copy(&batch, set->length)) {
    sweep_in_twos(&batch, batch.high, set);
    return;
  }
  const int size = (batch.high + 1) * WIDTH, at_once = set->are_rows ? WIDTH : STRIPS * WIDTH, ld = set->ld;
  double *strips = arena_allocate(STRIPS * size * sizeof *strips);
  for (int done = 0; done < set->length; done += at_once) {
    const int length = smaller(set->length - done, at_once);
    if (set->are_rows) copy_rows(0, &batch, length, set->data + done * ld, ld, strips);
    else copy_columns(0, &batch, length, set->data + done, ld, strips);
    for (int k = 0; k * WIDTH < length; k++) sweep_strip(&batch, strips + k * size);
    if (set->are_rows) copy_rows(1, &batch, length, set->data + done * ld, ld, strips);
    else copy_columns(1, &batch, length, set->data + done, ld, strips);
  }
  arena_release(strips);
}

/* Single rotations on rising columns, as they clear a subdiagonal, are one sweep in the other direction. */
static int apply_as_chain(int count, const sweep *sweeps, const line_set *set) {
  double cs[2 * count];
  AS_WRITTEN for (int k = 0; k < count; k++) {
    if (set->are_rows || sweeps[k].low != sweeps->low + k || sweeps[k].high != sweeps[k].low + 1) return 0;
    store(cs + 2 * k, load(sweeps[k].cs) * (pair){1, -1});
  }
  sweep_columns_(&count, cs, &set->length, set->data + sweeps->low * set->ld, &set->ld);
  return 1;
}

/* Described in native/reductions/staircase/pencil_rotations.f90. */
void sweep_together_(const int *count, const int *ends, const double *cs, const int *room, const int *are_rows, const int *length,
                     double *x, const int *ld) {
  if (*length <= 0) return;
  const line_set set = {*length, x, *ld, *are_rows};
  sweep plain[*count];
  sweep_batch batch = {.count = *count, .low = ends[0]};
  AS_WRITTEN for (int k = 0; k < *count; k++) {
    plain[k] = (sweep){ends[2 * k], ends[2 * k + 1], cs + 2 * *room * k};
    extend(&batch, plain[k].low, plain[k].high);
  }
  if (apply_as_chain(*count, plain, &set)) return;
  if (!repays_copy(&batch, *length) || !has_room_for_sizes(&set, batch.low, batch.high + 1)) {
    AS_WRITTEN for (int k = 0; k < *count; k++) apply_sweep(plain[k], set);
    return;
  }
  const int numbers = batch.high + 1 + 2 * batch.rotations;
  sized_lines lines = {arena_allocate(numbers * sizeof(double) + (batch.rotations + *count) * sizeof(plain_span)), 0};
  AS_WRITTEN for (int j = batch.low; j <= batch.high; j++) lines.size[j] = 1;
  double *factors = lines.size + batch.high + 1;
  plain_span *span = (plain_span *)(lines.size + numbers);
  scaled_sweep sweeps[*count];
  for (int k = 0; k < *count; k++) {
    sweeps[k] = scaled(plain[k], &lines, factors, span);
    factors += 2 * (plain[k].high - plain[k].low), span += sweeps[k].spans + 1;
  }
  sweep_line_set(*count, sweeps, &set);
  remove_sizes(&set, batch.low, batch.high + 1, lines.size);
  arena_release(lines.size);
}
