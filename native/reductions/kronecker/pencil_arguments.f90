!> SLICOT's modes for an orthogonal factor: 'N' for none, 'I' to start from the identity, and 'U' to update.
module pencil_arguments
  use numeric_constants, only: dp, zero, one
  use lapack, only: dlaset, lsame
  use pencil_frames, only: copy_matrix
  implicit none
  private
  public :: is_factor_mode, factor_rows, load_factor

contains

  logical function is_factor_mode(job)
    character, intent(in) :: job !< the mode

    is_factor_mode = lsame(job, 'N')
    if (lsame(job, 'I')) is_factor_mode = .true.
    if (lsame(job, 'U')) is_factor_mode = .true.
  end function is_factor_mode

  !> The rows that a factor of order n takes.
  integer function factor_rows(job, n)
    character, intent(in) :: job !< the mode
    integer, intent(in) :: n !< the order

    factor_rows = merge(0, n, lsame(job, 'N'))
  end function factor_rows

  subroutine load_factor(job, n, given, ld, factor, ldf)
    character, intent(in) :: job !< the mode
    integer, intent(in) :: n, ld, ldf !< the order, and the leading dimensions
    real(dp), intent(in) :: given(ld, *) !< the factor to update
    real(dp), intent(inout) :: factor(ldf, *) !< the factor to start from

    if (lsame(job, 'I') .and. n > 0) call dlaset('F', n, n, zero, one, factor, ldf)
    if (lsame(job, 'U')) call copy_matrix(n, n, given, ld, factor, ldf)
  end subroutine load_factor

end module pencil_arguments
