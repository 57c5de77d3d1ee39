/* The inner loops of scaled sweeps. They go down from rotation `line`, and read (taken, given) for each rotation. */
#pragma once
#include "blas/rotation-sweeps.h"

/* Columns of this length that follow each other without a gap are the fastest, as they fill the registers. */
enum { STRIP_WIDTH = 6 };

void take_single_steps(int steps, const double *factors, int line, const line_set *to);

/* Step j is rotation j of one sweep, and then rotation j + 1 of the next. The number of steps is even. */
void take_double_steps(int steps, const double *one, const double *two, int line, const line_set *to);
