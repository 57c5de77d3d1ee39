!> Every decision on a rank is taken here, and recorded for `info.margin`.
module rank_decisions
  use numeric_constants, only: dp, zero
  implicit none
  private
  public :: rank_tolerance, tolerance_between, provisional_tolerance, numerical_rank, record_toss_up

  !> A value up to `lower` is zero and one above `upper` is not. In between, the widest gap decides.
  !> A tolerance that a user gave has lower = upper.
  type :: rank_tolerance
    real(dp) :: lower, upper
    logical :: provisional !< the values in between are kept for now, and a later pass decides on them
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
    tolerance%provisional = .false.
  end function tolerance_between

  !> The tolerance for an early pass, which drops only up to `lower` and leaves the values up to `upper` out of the margin.
  pure function provisional_tolerance(lower, upper) result(tolerance)
    real(dp), intent(in) :: lower, upper !< the components of `rank_tolerance`
    type(rank_tolerance) :: tolerance

    tolerance = tolerance_between(lower, upper)
    tolerance%provisional = .true.
  end function provisional_tolerance

  !> How many of the values count as nonzero.
  function numerical_rank(n, values, tolerance) result(rank)
    integer, intent(in) :: n !< the number of values
    real(dp), intent(in) :: values(n) !< singular values or their estimates, largest first
    type(rank_tolerance), intent(in) :: tolerance !< absolute
    integer :: rank

    integer :: certain, possible
    real(dp) :: kept, dropped, threshold

    certain = count(values > tolerance%upper)
    possible = count(values > tolerance%lower)
    rank = possible
    if (.not. tolerance%provisional) then
      rank = rank_at_widest_gap(n, values, tolerance, certain, possible)
      certain = rank
    end if
    if (n == 0) return

    kept = huge(kept)
    if (certain > 0) kept = values(certain)
    dropped = zero
    if (rank < n) dropped = values(rank + 1)
    ! The middle of the gap, as far as the bounds allow.
    threshold = sqrt(kept)*sqrt(max(dropped, tolerance%lower))
    threshold = max(tolerance%lower, min(threshold, tolerance%upper))
    call record_rank_decision(kept, dropped, threshold)
  end function numerical_rank

  !> Records that a value counts as zero although the data speak as much for keeping it: the margin is then none.
  subroutine record_toss_up(dropped)
    real(dp), intent(in) :: dropped !< the value

    call record_rank_decision(huge(dropped), dropped, dropped)
  end subroutine record_toss_up

  !> The bounds of the tolerance stand in for the neighbours that the first and the last value lack.
  pure function rank_at_widest_gap(n, values, tolerance, certain, possible) result(rank)
    integer, intent(in) :: n !< the number of values
    real(dp), intent(in) :: values(n) !< largest first
    type(rank_tolerance), intent(in) :: tolerance !< absolute
    integer, intent(in) :: certain, possible !< how many values lie above the upper and the lower bound
    integer :: rank

    integer :: k
    real(dp) :: above, below, widest

    rank = certain
    widest = zero
    do k = certain, possible
      above = tolerance%upper
      if (k > 0) above = values(k)
      below = tolerance%lower
      if (k < n) below = max(below, values(k + 1))
      if (below <= zero) exit
      if (above/below > widest) then
        widest = above/below
        rank = k
      end if
    end do
  end function rank_at_widest_gap

end module rank_decisions
