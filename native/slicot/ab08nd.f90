!> A regular pencil Af − λBf whose eigenvalues are the invariant zeros of (A, B, C, D), with the orders of the infinite
!> zeros and the Kronecker indices (Emami-Naeini and Van Dooren 1982; Svaricek 1985).
subroutine ab08nd(equil, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, nu, rank, dinfz, nkror, nkrol, infz, kronr, kronl, &
                  af, ldaf, bf, ldbf, tol, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, one
  use lapack, only: xerbla
  use rank_revealing, only: rank_rule
  use staircase_indices, only: infinite_zero_counts
  use standard_zeros, only: illegal_system_argument, prepare_system
  use system_staircase, only: system_structure, reduce_system
  implicit none
  character, intent(in) :: equil !< 'S': balance first; 'N': do not
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, ldb, ldc, ldd, ldaf, ldbf !< the leading dimensions
  real(dp), intent(in) :: a(lda, *), b(ldb, *), c(ldc, *), d(ldd, *) !< the system
  integer, intent(out) :: nu, rank !< the number of finite zeros, and the normal rank of the transfer function matrix
  integer, intent(out) :: dinfz, infz(*) !< the highest degree of an infinite zero, and how many there are of each degree
  integer, intent(out) :: nkror, kronr(*) !< the right Kronecker indices
  integer, intent(out) :: nkrol, kronl(*) !< the left Kronecker indices
  real(dp), intent(out) :: af(ldaf, *), bf(ldbf, *) !< the pencil, nu × nu; Bf is upper triangular
  real(dp), intent(in) :: tol !< the least reciprocal condition number; raised to sqrt((n + p)·(n + m))·ε
  integer, intent(out) :: iwork(*) !< not used
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the length that dwork needs
  integer, intent(in) :: ldwork !< at least 1, or −1 for a query
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), allocatable :: compound(:, :)
  integer, allocatable :: orders(:)
  real(dp) :: no_e(1)
  type(rank_rule) :: rule
  type(system_structure) :: found

  info = -illegal_system_argument(equil, n, m, p, lda, ldb, ldc, ldd)
  if (info == 0 .and. ldaf < max(1, n + m)) info = -22
  if (info == 0 .and. ldbf < max(1, n + p)) info = -24
  if (info == 0 .and. ldwork < 1 .and. ldwork /= -1) info = -28
  if (info /= 0) then
    call xerbla('AB08ND', -info)
    return
  end if
  dwork(1) = one
  if (ldwork == -1) return
  if (max(m, p) > 0) iwork(1) = 0

  allocate (compound(n + p, m + n), orders(p + 1))
  call prepare_system(equil, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, tol, compound, rule)
  call reduce_system(.true., .true., n, n, m, p, compound, no_e, 1, rule, rule, found, kronr, kronl, orders, af, ldaf, bf, ldbf)
  call infinite_zero_counts(found%infinite, orders, dinfz, infz)
  nu = found%finite
  rank = found%rank - n
  nkror = found%right
  nkrol = found%left
end subroutine ab08nd
