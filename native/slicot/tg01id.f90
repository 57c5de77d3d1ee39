!> The observability staircase form of a descriptor system: the form of TG01HD for the dual system, with the unobservable
!> finite eigenvalues first, then the infinite ones, and last the observable part.
subroutine tg01id(jobobs, compq, compz, n, m, p, a, lda, e, lde, b, ldb, c, ldc, q, ldq, z, ldz, nobsv, niuobs, nlblck, ctau, &
                  tol, iwork, dwork, info)
  use numeric_constants, only: dp, zero, one
  use dual_systems, only: copy_square, copy_signals
  use lapack, only: dlaset, dswap, lsame, xerbla
  use staircase_arguments, only: first_illegal_argument
  implicit none
  character, intent(in) :: jobobs !< separate 'F': finite eigenvalues; 'I': infinite and nonzero ones; 'O': all
  character, intent(in) :: compq, compz !< 'N': not wanted; 'I': start from the identity; 'U': update
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldq, ldz !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< the transformations
  integer, intent(out) :: nobsv, niuobs !< the order of the observable part, and for 'O' of the infinite unobservable one
  integer, intent(out) :: nlblck, ctau(*) !< the number of stairs, and their columns, from the last on
  real(dp), intent(in) :: tol !< the least reciprocal condition number, below 1; 0 or less for n²·ε
  integer, intent(out) :: iwork(*) !< not used
  real(dp), intent(out) :: dwork(*) !< not used
  integer, intent(out) :: info !< −i if argument i is illegal

  external :: tg01hd
  real(dp), allocatable :: dual_a(:, :), dual_e(:, :), dual_b(:, :), dual_c(:, :)
  integer :: ld

  info = -first_illegal_argument(jobobs, 'OFI', compq, compz, n, m, p, lda, lde, ldb, ldc, ldq, ldz, tol)
  if (info /= 0) then
    call xerbla('TG01ID', -info)
    return
  end if
  ld = max(1, n)
  allocate (dual_a(ld, ld), dual_e(ld, ld), dual_b(ld, max(1, p)), dual_c(max(1, m), ld))
  call copy_square(.true., n, a, lda, dual_a, ld)
  call copy_square(.true., n, e, lde, dual_e, ld)
  call copy_signals(.true., n, m, p, b, ldb, c, ldc, dual_b, ld, dual_c, max(1, m))
  if (lsame(compq, 'I')) call dlaset('F', n, n, zero, one, q, ldq)
  if (lsame(compz, 'I')) call dlaset('F', n, n, zero, one, z, ldz)
  call reverse_factors()
  call tg01hd(merge('C', jobobs, lsame(jobobs, 'O')), merge('N', 'U', lsame(compz, 'N')), merge('N', 'U', lsame(compq, 'N')), &
              n, p, m, dual_a, ld, dual_e, ld, dual_b, ld, dual_c, max(1, m), z, ldz, q, ldq, nobsv, niuobs, nlblck, ctau, &
              tol, iwork, dwork, info)
  call reverse_factors()
  call copy_square(.true., n, dual_a, ld, a, lda)
  call copy_square(.true., n, dual_e, ld, e, lde)
  call copy_signals(.true., n, p, m, dual_b, ld, dual_c, max(1, m), b, ldb, c, ldc)

contains

  !> The dual's states and equations are in reverse order.
  subroutine reverse_factors()
    integer :: j

    do j = 1, n/2
      if (.not. lsame(compq, 'N')) call dswap(n, q(1, j), 1, q(1, n + 1 - j), 1)
      if (.not. lsame(compz, 'N')) call dswap(n, z(1, j), 1, z(1, n + 1 - j), 1)
    end do
  end subroutine reverse_factors

end subroutine tg01id
