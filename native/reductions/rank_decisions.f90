!> Every decision on a rank is taken here, and recorded for `info.margin`.
module rank_decisions
  use numeric_constants, only: dp, zero
  implicit none
  private
  public :: rank_tolerance, tolerance_between, deferring_above, numerical_rank

  !> A value up to `lower` is zero and one above `upper` is not. In between, the widest gap decides.
  !> A tolerance that a user gave has lower = upper.
  type :: rank_tolerance
    real(dp) :: lower, upper
    real(dp) :: deferred !< values above this are kept for now, and a later pass decides on them
  end type rank_tolerance

  interface
    subroutine record_rank_decision(kept, dropped, tolerance)
      import :: dp
      real(dp), intent(in) :: kept, dropped, tolerance
    end subroutine record_rank_decision
  end interface

contains

  !> Stands in for the structure constructor, which would call flang's runtime library.
  pure function tolerance_between(lower, upper) result(tolerance)
    real(dp), intent(in) :: lower, upper !< the components of `rank_tolerance`
    type(rank_tolerance) :: tolerance

    tolerance%lower = lower
    tolerance%upper = upper
    tolerance%deferred = huge(upper)
  end function tolerance_between

  !> The tolerance for an early pass, which drops nothing above `level` and leaves the doubtful values out of the margin.
  pure function deferring_above(level, tolerance) result(early)
    real(dp), intent(in) :: level !< absolute
    type(rank_tolerance), intent(in) :: tolerance !< that of the last pass
    type(rank_tolerance) :: early

    early = tolerance
    if (level < tolerance%upper) early%deferred = level
  end function deferring_above

  !> How many of the values count as nonzero.
  function numerical_rank(n, values, tolerance) result(rank)
    integer, intent(in) :: n !< the number of values
    real(dp), intent(in) :: values(n) !< singular values or their estimates, largest first
    type(rank_tolerance), intent(in) :: tolerance !< absolute
    integer :: rank

    integer :: k, settled
    real(dp) :: above, below, gap, widest, kept, dropped

    rank = count(values > tolerance%upper)
    widest = zero
    do k = count(values > tolerance%upper), count(values > tolerance%lower)
      above = tolerance%upper
      if (k > 0) above = values(k)
      below = tolerance%lower
      if (k < n) below = max(below, values(k + 1))
      if (below <= zero) exit
      gap = above/below
      if (gap > widest) then
        widest = gap
        rank = k
      end if
    end do

    if (n == 0) return
    settled = rank
    rank = max(rank, count(values > tolerance%deferred))
    kept = huge(kept)
    if (settled > 0) kept = values(settled)
    dropped = zero
    if (rank < n) dropped = values(rank + 1)
    call record_rank_decision(kept, dropped, max(tolerance%lower, dropped, min(tolerance%upper, sqrt(kept)*sqrt(dropped))))
  end function numerical_rank

end module rank_decisions
