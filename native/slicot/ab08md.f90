!> The normal rank of C·(λI − A)⁻¹·B + D: the rank of D, once the system is reduced so that D has full row rank.
subroutine ab08md(equil, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, rank, tol, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, one
  use lapack, only: xerbla
  use rank_revealing, only: rank_rule
  use standard_zeros, only: illegal_system_argument, prepare_system
  use system_staircase, only: system_structure, reduce_system
  implicit none
  character, intent(in) :: equil !< 'S': balance first; 'N': do not
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, ldb, ldc, ldd !< the leading dimensions
  real(dp), intent(in) :: a(lda, *), b(ldb, *), c(ldc, *), d(ldd, *) !< the system
  integer, intent(out) :: rank !< the normal rank
  real(dp), intent(in) :: tol !< the least reciprocal condition number; raised to sqrt((n + p)·(n + m))·ε
  integer, intent(out) :: iwork(*) !< not used
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the length that dwork needs
  integer, intent(in) :: ldwork !< at least 1, or −1 for a query
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), allocatable :: compound(:, :)
  integer, allocatable :: lists(:, :)
  real(dp) :: no_e(1), no_af(1), no_ef(1)
  type(rank_rule) :: rule
  type(system_structure) :: found

  info = -illegal_system_argument(equil, n, m, p, lda, ldb, ldc, ldd)
  if (info == 0 .and. ldwork < 1 .and. ldwork /= -1) info = -17
  if (info /= 0) then
    call xerbla('AB08MD', -info)
    return
  end if
  dwork(1) = one
  if (ldwork == -1) return
  iwork(1) = 0

  allocate (compound(n + p, m + n), lists(n + m + p + 1, 3))
  call prepare_system(equil, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, tol, compound, rule)
  call reduce_system(.true., .true., n, n, m, p, compound, no_e, 1, rule, rule, found, lists(1, 1), lists(1, 2), lists(1, 3), &
                     no_af, 0, no_ef, 0)
  rank = found%rank - n
end subroutine ab08md
