/* Many sweeps on the same lines at once. */
#pragma once
#include "blas/scaled-sweeps.h"

void sweep_line_set(int count, const scaled_sweep *sweeps, const line_set *set);
