/* Many sweeps over the same lines, applied together. */
#pragma once
#include "blas/rotation-sweeps.h"

/* Applies the sweeps to each set of lines. */
void sweep_line_sets(int count, const sweep *sweeps, int sets, const line_set *set);
