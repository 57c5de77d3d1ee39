#include "blas/sweep-backlog.h"

#include "blas/sweep-batches.h"
#include "blas/vector.h"

/* A pencil with fewer rows stays in the cache, and gains nothing from batches. */
enum { LEAST_ROWS = 64 };
/* Fewer columns take the left sweeps at once. */
enum { LEAST_STALE_COLUMNS = 100 };
enum { BATCH_SWEEPS = 24, BATCHES = 3 };
/* Sizes cost a pass over the matrices at each end, which only a longer run of sweeps of some length repays. */
enum { SWEEPS_WITHOUT_SIZES = 2, LEAST_SIZED_LINES = 20 };

INLINE int capacity_for(int m, int whole) { return whole ? m + 2 : m >= LEAST_ROWS ? BATCHES * BATCH_SWEEPS : 0; }

/* For two sweeps on each side, in the worst case. */
INLINE int step_bytes(int lines) { return 4 * (lines + 1) * (sizeof(pair) + sizeof(plain_span)); }

/* The spans of a sweep, and of the first plain one after it, are spread over the plain ones. */
INLINE int64_t rotation_bytes(int m, int whole) {
  const int capacity = capacity_for(m, whole);
  const int64_t rotations = (int64_t)m * (whole ? m + 1 : 2 * capacity);
  const int64_t spans = rotations / ROTATIONS_PER_SPAN + 2 * rotations / PLAIN_SWEEPS + 8 * capacity;
  return capacity == 0 ? 0 : rotations * sizeof(pair) + spans * sizeof(plain_span) + 2 * step_bytes(m);
}

int backlog_length_(int m, int n, int whole) {
  const int lists = capacity_for(m, whole) * (2 * sizeof(scaled_sweep) + sizeof(pending_batch)) + n * sizeof(int);
  return m + n + 1 + (sizeof(sweep_backlog) + rotation_bytes(m, whole) + lists) / sizeof(double);
}

static void forget_sweeps(sweep_backlog *backlog) { backlog->count = backlog->batches = backlog->stale = 0, backlog->next = backlog->start; }

static void forget_sizes(sweep_backlog *backlog) { backlog->rows = backlog->columns = (sized_lines){0}, backlog->sweeps = 0; }

void open_backlog_(int m, int n, int whole, sweep_backlog *backlog) {
  const int capacity = backlog->capacity = capacity_for(m, whole);
  backlog->start = (char *)(backlog->sizes + m + n), backlog->end = backlog->start + rotation_bytes(m, whole);
  backlog->left = (scaled_sweep *)backlog->end, backlog->right = backlog->left + capacity;
  backlog->batch = (pending_batch *)(backlog->right + capacity), backlog->exact_from = (int *)(backlog->batch + capacity);
  forget_sweeps(backlog), forget_sizes(backlog);
}

static void catch_up(const swept_pencil *p, sweep_backlog *backlog, int end) {
  if (backlog->stale == 0) return;
  const int first = backlog->batch[backlog->batches - 1].first;
  sweep_line_set(backlog->count - first, backlog->left + first, &(line_set){end - backlog->stale, p->a + backlog->stale * p->lda, p->lda, 1});
  backlog->stale = end < p->n ? end : 0;
}

static void apply_due_sweeps(const swept_pencil *p, sweep_backlog *backlog) {
  catch_up(p, backlog, p->n);
  sweep_line_set(backlog->count, backlog->left, &p->q), sweep_line_set(backlog->count, backlog->right, &p->z);
  for (int k = 0, top = p->top; k < backlog->batches; top = larger(top, backlog->batch[k++].top)) {
    const int first = backlog->batch[k].first, rows = backlog->batch[k].top - top;
    sweep_line_set(backlog->count - first, backlog->right + first, &(line_set){rows, p->a + top, p->lda, 0});
    sweep_line_set(backlog->count - first, backlog->right + first, &(line_set){rows, p->e + top, p->lde, 0});
  }
  forget_sweeps(backlog);
}

static void introduce_sizes(const swept_pencil *p, sweep_backlog *backlog, int top, int diagonal) {
  const line_set sets[] = {{p->m, p->a, p->lda, 0}, {p->m, p->e, p->lde, 0}, p->z};
  for (int k = 0; k < 3; k++)
    if (!has_room_for_sizes(sets + k, diagonal, k < 2 ? p->n : diagonal + smaller(p->m - top, p->n - diagonal))) return;
  if (!has_room_for_sizes(&p->q, top, p->m)) return;
  AS_WRITTEN for (int k = 0; k < p->m + p->n; k++) backlog->sizes[k] = 1;
  backlog->rows.size = backlog->sizes, backlog->columns.size = backlog->sizes + p->m;
  backlog->first_row = top, backlog->first_column = backlog->finished = diagonal;
}

void settle(const swept_pencil *p, sweep_backlog *backlog) {
  apply_due_sweeps(p, backlog);
  if (backlog->rows.size) {
    remove_sizes(&p->q, backlog->first_row, p->m, backlog->rows.size);
    remove_sizes(&p->z, backlog->first_column, p->n, backlog->columns.size);
    double *row_folds = backlog->rows.size + p->top;
    AS_WRITTEN for (int i = 0; i < p->m - p->top; i++) row_folds[i] = 1 / row_folds[i];
    for (int j = backlog->first_column; j < p->n; j++) {
      const int sized_rows = j < backlog->finished ? backlog->exact_from[j] : p->m;
      multiply_entries(larger(0, sized_rows - p->top), 1 / backlog->columns.size[j], row_folds, p->a + p->top + j * p->lda);
      multiply_entries(p->m - p->top, 1 / backlog->columns.size[j], row_folds, p->e + p->top + j * p->lde);
    }
  }
  forget_sizes(backlog);
}

int prepare_for_sweeps(const swept_pencil *p, sweep_backlog *backlog, int top, int diagonal) {
  if (backlog->sweeps++ == SWEEPS_WITHOUT_SIZES && p->m - top >= LEAST_SIZED_LINES) introduce_sizes(p, backlog, top, diagonal);
  if (backlog->capacity == 0) return p->top;
  if (backlog->count + 2 > backlog->capacity || backlog->end - backlog->next < step_bytes(p->m - top)) apply_due_sweeps(p, backlog);
  if (backlog->batches == 0 || backlog->count - backlog->batch[backlog->batches - 1].first >= BATCH_SWEEPS) {
    catch_up(p, backlog, p->n);
    if (p->n - diagonal >= LEAST_STALE_COLUMNS) backlog->stale = diagonal;
    backlog->batch[backlog->batches++] = (pending_batch){backlog->count, top};
  }
  return backlog->batch[backlog->batches - 1].top;
}

static void *kept(sweep_backlog *backlog, const void *given, int bytes) {
  backlog->next += bytes;
  return __builtin_memcpy(backlog->next - bytes, given, bytes);
}

static scaled_sweep copy_of(sweep_backlog *backlog, scaled_sweep given) {
  given.factors = kept(backlog, given.factors, (given.high - given.low) * sizeof(pair));
  given.span = kept(backlog, given.span, (given.spans + 1) * sizeof(plain_span));
  return given;
}

void add_to_backlog(sweep_backlog *backlog, const scaled_sweep *left, const scaled_sweep *right) {
  backlog->left[backlog->count] = copy_of(backlog, *left), backlog->right[backlog->count] = copy_of(backlog, *right);
  backlog->count++;
}

void finish_columns(const swept_pencil *p, sweep_backlog *backlog, int top, int end) {
  catch_up(p, backlog, end);
  for (; backlog->rows.size && backlog->finished < end; backlog->exact_from[backlog->finished++] = top) {
    const double column_size = backlog->columns.size[backlog->finished], *size = backlog->rows.size + top;
    double *x = p->a + top + backlog->finished * p->lda;
    int left = p->m - top;
    AS_WRITTEN for (; left >= 2; left -= 2, x += 2, size += 2) store(x, load(x) / (splat(column_size) * load(size)));
    if (left > 0) *x /= column_size * *size;
  }
}
