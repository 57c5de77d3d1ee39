!> The controllability staircase form (Zᵀ·A·Z, Zᵀ·B, C·Z) of a standard system, with the controllable part first.
subroutine tb01ud(jobz, n, m, p, a, lda, b, ldb, c, ldc, ncont, indcon, nblk, z, ldz, tau, tol, iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one
  use condition_rules, only: staircase_rule
  use lapack, only: dorgqr, lsame, xerbla
  use rank_revealing, only: rank_rule
  use standard_staircase, only: reduce_to_standard_staircase
  use staircase_arguments, only: is_one_of
  implicit none
  character, intent(in) :: jobz !< 'N': Z is not wanted; 'F': as reflectors, for DORGQR; 'I': as a matrix
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: lda, ldb, ldc, ldz !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the system
  integer, intent(out) :: ncont, indcon, nblk(*) !< the order of the controllable part, the stairs, and their sizes
  real(dp), intent(out) :: z(ldz, *), tau(*) !< the transformation, and its reflectors' factors
  real(dp), intent(in) :: tol !< the least reciprocal condition number; 0 or less for n²·ε
  integer, intent(out) :: iwork(*) !< not used
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the length that dwork needs
  integer, intent(in) :: ldwork !< at least 1
  integer, intent(out) :: info !< −i if argument i is illegal

  type(rank_rule) :: rule
  real(dp), allocatable :: v(:, :), work(:)
  logical :: wants_z
  integer :: j

  wants_z = is_one_of(jobz, 'FI')
  info = 0
  if (ldwork < 1) info = -20
  if (ldz < merge(max(1, n), 1, wants_z)) info = -15
  if (ldc < max(1, p)) info = -10
  if (ldb < max(1, n)) info = -8
  if (lda < max(1, n)) info = -6
  if (p < 0) info = -4
  if (m < 0) info = -3
  if (n < 0) info = -2
  if (.not. is_one_of(jobz, 'NFI')) info = -1
  if (info /= 0) then
    call xerbla('TB01UD', -info)
    return
  end if
  dwork(1) = one
  if (m > 0) iwork(1) = 0

  allocate (v(n, n))
  rule = staircase_rule(tol, n, n, a, lda, n, m, b, ldb)
  call reduce_to_standard_staircase(n, m, p, a, lda, b, ldb, c, ldc, rule, rule, ncont, indcon, nblk, v, tau)
  if (.not. wants_z .or. n == 0) return
  z(1:n, 1:n) = zero
  do j = 1, ncont
    z(j + 1:n, j) = v(j + 1:n, j)
  end do
  if (lsame(jobz, 'F')) return
  allocate (work(32*n))
  call dorgqr(n, n, ncont, z, ldz, tau, work, size(work), info)
end subroutine tb01ud
