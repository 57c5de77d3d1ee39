!> Spectral separation of a regular pencil: Qᵀ·(A − λE)·Z = [A₁ − λE₁ *; 0 A₂ − λE₂]. Infinite eigenvalues are split off by
!> rank decisions, so the QZ iteration only sees an invertible E.
subroutine sl_gsep(job, form, discrete, standard, fast, guarded, smarg, n, a, e, q_rows, q, z_rows, z, tolerances, &
                   leading, finite, wr, wi, stairs, sizes, info)
  use lapack, only: dgemm
  use model_forms, only: pencil_schur, transform_signals
  use pencil_frames, only: frobenius_norm
  use numeric_constants, only: dp, one
  use rank_decisions, only: tolerance_between
  use rank_revealing, only: tolerance_rule
  use real_schur_forms, only: matrix_schur_form
  use spectral_separation, only: decouple_blocks, decoupling_failed, multiply_right, not_regular, reorder_schur, &
                                 reordering_failed, schur_failed, split_infinite
  use stability_boundary, only: find_sides, on_boundary
  implicit none
  character, intent(in) :: job !< what leads: 'F' finite, 'I' infinite, 'S' stable, 'U' infinite and then unstable
  !> 'T' block triangular, 'S' Schur form, 'D' block diagonal Schur form, 'B' block diagonal by the least work
  character, intent(in) :: form
  logical, intent(in) :: discrete !< smarg bounds the moduli, and not the real parts
  logical, intent(in) :: standard !< E is the identity; it stays so, and is not referenced
  logical, intent(in) :: fast !< decide ranks by pivoted QR, and not by the SVD
  logical, intent(in) :: guarded !< an eigenvalue that only rounding errors have moved off the boundary is not stable
  real(dp), intent(in) :: smarg !< the stable eigenvalues are those up to this bound
  integer, intent(in) :: n !< the order, at least 1
  real(dp), intent(inout) :: a(n, n), e(n, *) !< the pencil
  integer, intent(in) :: q_rows, z_rows !< the rows of q and z, which may be 0
  real(dp), intent(inout) :: q(q_rows, n), z(z_rows, n) !< multiplied from the right by Q and Z
  real(dp), intent(in) :: tolerances(4) !< lower and upper for A, then for E
  integer, intent(out) :: leading, finite !< the order of the first block, and the number of finite eigenvalues
  real(dp), intent(out) :: wr(n), wi(n) !< the finite eigenvalues in the order of the diagonal, for the forms 'S' and 'D'
  integer, intent(out) :: stairs, sizes(n) !< the diagonal blocks of the infinite part, from the corner inwards
  integer, intent(out) :: info !< 1 no Schur form, 2 no reordering, 3 no decoupling, 4 the pencil is singular

  logical :: by_stability, infinite_first, regular, failed
  integer :: first, last

  info = 0
  stairs = 0
  by_stability = job == 'S' .or. job == 'U'
  infinite_first = job == 'I' .or. job == 'U'
  if (.not. standard) then
    call split_infinite(infinite_first, n, a, e, q_rows, q, z_rows, z, &
                        tolerance_rule(tolerance_between(tolerances(1), tolerances(2)), fast), &
                        tolerance_rule(tolerance_between(tolerances(3), tolerances(4)), fast), stairs, sizes, regular)
    if (.not. regular) info = not_regular
    if (.not. regular) return
  end if
  finite = n - sum(sizes(1:stairs))
  first = merge(n - finite + 1, 1, infinite_first)
  last = first + finite - 1
  leading = merge(first - 1, finite, infinite_first)
  if (finite == 0) return
  if (.not. by_stability .and. (form == 'T' .or. (form == 'B' .and. finite == n))) return
  call reduce_finite_part()
  if (info == 0 .and. (form == 'D' .or. form == 'B') .and. leading > 0 .and. leading < n) call decouple()

contains

  subroutine reduce_finite_part()
    real(dp), allocatable :: u(:, :), v(:, :)
    real(dp) :: norm_a, norm_e
    logical :: stable(last - first + 1)
    integer :: sides(last - first + 1), corner, moved

    allocate (u(finite, finite), v(finite, finite))
    corner = merge(1, first, standard)
    norm_a = frobenius_norm(n, n, a, n)
    norm_e = one
    if (standard) then
      call matrix_schur_form(n, a, n, v, n, wr, wi, info)
      failed = info /= 0
    else
      norm_e = frobenius_norm(n, n, e, n)
      call pencil_schur(finite, a(first, first), n, e(first, first), n, u, v, wr, wi, failed)
    end if
    if (failed) info = schur_failed
    if (failed) return

    if (by_stability) then
      stable = merge(hypot(wr(1:finite), wi(1:finite)), wr(1:finite), discrete) <= smarg
      if (guarded) then
        call find_sides(discrete, standard, finite, a(first, first), n, e(corner, corner), n, norm_a, norm_e, wr, wi, sides)
        stable = stable .and. sides /= on_boundary
      end if
      if (job == 'U') stable = .not. stable
      call reorder_schur(standard, finite, stable, a(first, first), n, e(corner, corner), n, u, finite, v, finite, wr, wi, &
                         moved, failed)
      if (failed) info = reordering_failed
      leading = first - 1 + moved
    end if

    if (standard) u(:, :) = v
    if (finite < n) then
      call transform_signals(finite, n - last, first - 1, u, finite, v, finite, a(first, min(last + 1, n)), n, a(1, first), n)
      call transform_signals(finite, n - last, first - 1, u, finite, v, finite, e(first, min(last + 1, n)), n, e(1, first), n)
    end if
    if (q_rows > 0) call multiply_right(q_rows, finite, q(1, first), q_rows, u)
    if (z_rows > 0) call multiply_right(z_rows, finite, z(1, first), z_rows, v)
  end subroutine reduce_finite_part

  subroutine decouple()
    real(dp), allocatable :: left(:, :), right(:, :)
    integer :: k

    k = leading
    allocate (left(k, n - k), right(k, n - k))
    call decouple_blocks(standard, n, k, a, n, e, n, left, right, failed)
    if (failed) info = decoupling_failed
    if (q_rows > 0) call dgemm('N', 'T', q_rows, k, n - k, -one, q(1, k + 1), q_rows, left, k, one, q, q_rows)
    if (z_rows > 0) call dgemm('N', 'N', z_rows, n - k, k, one, z, z_rows, right, k, one, z(1, k + 1), z_rows)
  end subroutine decouple

end subroutine sl_gsep
