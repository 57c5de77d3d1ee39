!> Checks on the arguments of SLICOT's balancing and staircase routines.
module staircase_arguments
  use numeric_constants, only: dp, one
  use lapack, only: lsame
  use pencil_arguments, only: is_factor_mode, factor_rows
  implicit none
  private
  public :: is_one_of, first_illegal_argument

contains

  logical function is_one_of(mode, letters)
    character, intent(in) :: mode !< in either case
    character(len=*), intent(in) :: letters !< the modes that there are

    integer :: k

    is_one_of = .false.
    do k = 1, len(letters)
      if (lsame(mode, letters(k:k))) is_one_of = .true.
    end do
  end function is_one_of

  !> The position of the first illegal argument of TG01HD or TG01ID, or 0.
  integer function first_illegal_argument(job, jobs, compq, compz, n, m, p, lda, lde, ldb, ldc, ldq, ldz, tol) result(position)
    character, intent(in) :: job !< the job
    character(len=*), intent(in) :: jobs !< those that the routine has
    character, intent(in) :: compq, compz !< the modes of Q and Z
    integer, intent(in) :: n, m, p, lda, lde, ldb, ldc, ldq, ldz !< the sizes, and the leading dimensions
    real(dp), intent(in) :: tol !< the least reciprocal condition number

    position = 0
    if (tol >= one) position = 23
    if (ldz < max(1, factor_rows(compz, n))) position = 18
    if (ldq < max(1, factor_rows(compq, n))) position = 16
    if (ldc < max(1, p)) position = 14
    if (ldb < 1 .or. (m > 0 .and. ldb < n)) position = 12
    if (lde < max(1, n)) position = 10
    if (lda < max(1, n)) position = 8
    if (p < 0) position = 6
    if (m < 0) position = 5
    if (n < 0) position = 4
    if (.not. is_factor_mode(compz)) position = 3
    if (.not. is_factor_mode(compq)) position = 2
    if (.not. is_one_of(job, jobs)) position = 1
  end function first_illegal_argument

end module staircase_arguments
