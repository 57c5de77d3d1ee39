!> Removes uncontrollable and unobservable eigenvalues from (A − λE, B, C) by up to four staircases (Varga 1990).
!> A phase that finds nothing to remove leaves the matrices as they are.
subroutine sl_gminr(standard, fast, early, phases, n, m, p, a, lda, e, lde, b, ldb, c, ldc, bounds, order, removed, doubtful, &
                    growth)
  use numeric_constants, only: dp
  use rank_decisions, only: rank_tolerance, tolerance_between, provisional_tolerance
  use rank_revealing, only: rank_rule, tolerance_rule
  use reduction_phases, only: remove_hidden_part
  implicit none
  logical, intent(in) :: standard !< E = I, and e is not referenced
  logical, intent(in) :: fast !< decide by pivoted QR, and not by singular values
  logical, intent(in) :: early !< drop only what lies under the lower bounds, because a later pass decides on the rest
  logical, intent(in) :: phases(4) !< finite and infinite controllability, finite and infinite observability
  integer, intent(in) :: n, m, p, lda, lde, ldb, ldc !< the numbers of states, inputs and outputs, and leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system; then the result in the leading parts
  real(dp), intent(in) :: bounds(2, 4) !< the lower and upper tolerances for A, E, B and C
  integer, intent(out) :: order !< of the result
  integer, intent(out) :: removed(2) !< how many eigenvalues were uncontrollable, and how many unobservable
  logical, intent(out) :: doubtful !< a stair was kept that lies under its upper bound
  real(dp), intent(out) :: growth !< if `early`, the most by which a staircase magnifies relative errors; huge if unknown

  integer, parameter :: large_order = 128
  type(rank_rule) :: rules(4)
  type(rank_tolerance) :: tolerance
  real(dp) :: weakest(2), magnification
  integer :: sizes(n + 1), stairs, side, turn, part, before, k

  do k = 1, 4
    tolerance = tolerance_between(bounds(1, k), bounds(2, k))
    if (early) tolerance = provisional_tolerance(bounds(1, k), bounds(2, k))
    rules(k) = tolerance_rule(tolerance, fast)
  end do
  order = n
  doubtful = .false.
  growth = merge(huge(growth), 0.0_dp, phases(2) .or. phases(4))
  do side = 1, 2
    before = order
    do turn = 1, 2
      ! A singular E often hides many infinite eigenvalues. A large model drops them first, which shortens the other staircase.
      part = merge(3 - turn, turn, n > large_order)
      if (.not. phases(2*side + part - 2)) cycle
      if (part == 1 .and. early .and. growth < huge(growth)) then
        call remove_hidden_part(standard, side == 2, .true., order, m, p, a, lda, e, lde, b, ldb, c, ldc, rules(2 + side), &
                                rules(1), stairs, sizes, weakest, magnification)
        growth = max(growth, magnification)
      else if (part == 1) then
        call remove_hidden_part(standard, side == 2, .true., order, m, p, a, lda, e, lde, b, ldb, c, ldc, rules(2 + side), &
                                rules(1), stairs, sizes, weakest)
      else
        call remove_hidden_part(.false., side == 2, .true., order, m, p, e, lde, a, lda, b, ldb, c, ldc, rules(2 + side), &
                                rules(2), stairs, sizes, weakest)
      end if
      doubtful = doubtful .or. weakest(1) <= bounds(2, 2 + side) .or. weakest(2) <= bounds(2, part)
    end do
    removed(side) = before - order
  end do
end subroutine sl_gminr
