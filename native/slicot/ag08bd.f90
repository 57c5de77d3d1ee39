!> A regular pencil Af − λEf whose eigenvalues are the finite zeros of [A − λE B; C D], with that pencil's infinite and
!> singular structure (Misra, Van Dooren and Varga 1994).
subroutine ag08bd(equil, l, n, m, p, a, lda, e, lde, b, ldb, c, ldc, d, ldd, nfz, nrank, niz, dinfz, nkror, ninfe, nkrol, &
                  infz, kronr, infe, kronl, tol, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one, eps, unit_roundoff
  use lapack, only: lsame, xerbla
  use pencil_frames, only: frobenius_norm
  use rank_revealing, only: condition_rule
  use staircase_indices, only: infinite_zero_counts
  use system_staircase, only: system_structure, compound_pencil, reduce_system
  use balancing_routines, only: tg01ad
  implicit none
  character, intent(in) :: equil !< 'S': balance first; 'N': do not
  integer, intent(in) :: l, n, m, p !< the rows and columns of A, and the numbers of inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldd !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *) !< A and E; then Af and the upper triangular Ef, nfz × nfz
  real(dp), intent(inout) :: b(ldb, *), c(ldc, *) !< B and C; destroyed
  real(dp), intent(in) :: d(ldd, *) !< D
  integer, intent(out) :: nfz, nrank, niz !< the number of finite zeros, the pencil's normal rank, and its infinite zeros
  integer, intent(out) :: dinfz, infz(*) !< the highest degree of an infinite zero, and how many there are of each degree
  integer, intent(out) :: nkror, kronr(*) !< the right Kronecker indices
  integer, intent(out) :: ninfe, infe(*) !< the multiplicities of the infinite eigenvalues
  integer, intent(out) :: nkrol, kronl(*) !< the left Kronecker indices
  real(dp), intent(in) :: tol !< the least reciprocal condition number, below 1; 0 or less for the defaults
  integer, intent(out) :: iwork(*) !< iwork(1) is the normal rank of the transfer function matrix
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the length that dwork needs
  integer, intent(in) :: ldwork !< at least 1, or −1 for a query
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), allocatable :: compound(:, :), descriptor(:, :), factors(:)
  real(dp) :: e_tol, a_tol, e_norm
  type(system_structure) :: found

  info = 0
  if (ldwork < 1 .and. ldwork /= -1) info = -30
  if (tol >= one) info = -27
  if (ldd < max(1, p)) info = -15
  if (ldc < max(1, p)) info = -13
  if (ldb < 1 .or. (m > 0 .and. ldb < l)) info = -11
  if (lde < max(1, l)) info = -9
  if (lda < max(1, l)) info = -7
  if (p < 0) info = -5
  if (m < 0) info = -4
  if (n < 0) info = -3
  if (l < 0) info = -2
  if (.not. (lsame(equil, 'S') .or. lsame(equil, 'N'))) info = -1
  if (info /= 0) then
    call xerbla('AG08BD', -info)
    return
  end if
  dwork(1) = one
  if (ldwork == -1) return

  allocate (compound(l + p, m + n), descriptor(l, n), factors(4*(l + n) + 1))
  if (lsame(equil, 'S') .and. min(l, n) > 0) then
    call tg01ad('A', l, n, m, p, zero, a, lda, e, lde, b, ldb, c, ldc, factors, factors(l + 1), factors(l + n + 1), info)
  end if
  call compound_pencil(l, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, compound)
  descriptor(:, :) = e(1:l, 1:n)
  e_tol = merge(tol, real(l, dp)*real(n, dp)*unit_roundoff, tol > zero)
  a_tol = merge(tol, real(l + p, dp)*real(n + m, dp)*eps, tol > zero)
  e_norm = frobenius_norm(l, n, e, lde)
  call reduce_system(.false., .true., l, n, m, p, compound, descriptor, l, &
                     condition_rule(a_tol, max(e_norm, frobenius_norm(l + p, m + n, compound, max(1, l + p)))), &
                     condition_rule(e_tol, max(e_norm, frobenius_norm(l, n, a, lda))), &
                     found, kronr, kronl, infe, a, lda, e, lde)
  nfz = found%finite
  nrank = found%rank
  nkror = found%right
  nkrol = found%left
  ninfe = found%infinite
  niz = sum(infe(1:ninfe)) - ninfe
  call infinite_zero_counts(ninfe, infe, dinfz, infz)
  iwork(1) = max(0, nrank - n)
end subroutine ag08bd
