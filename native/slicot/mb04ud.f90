!> Qᵀ·(sE − A)·Z with E in column echelon form: an RQ factorization of E with row pivoting, so Q is a permutation.
subroutine mb04ud(jobq, jobz, m, n, a, lda, e, lde, q, ldq, z, ldz, ranke, istair, tol, dwork, info)
  use numeric_constants, only: dp, zero, unit_roundoff
  use lapack, only: dlange, lsame, xerbla
  use pencil_arguments, only: is_factor_mode, factor_rows
  use pencil_frames, only: pencil_frame, frame_of, block_of, pertranspose, set_identity
  use rank_revealing, only: element_rule
  use svd_like_form, only: reduce_to_svd_like
  implicit none
  character, intent(in) :: jobq, jobz !< 'N': not wanted; 'I': start from the identity; 'U': update
  integer, intent(in) :: m, n !< the size of the pencil
  integer, intent(in) :: lda, lde, ldq, ldz !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *) !< the pencil
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< the transformations
  integer, intent(out) :: ranke !< the rank of E
  integer, intent(out) :: istair(*) !< j if row i of E starts at a corner in column j, and −j if it starts there otherwise
  real(dp), intent(in) :: tol !< entries up to it are zero; 0 or less for 2⁻⁵³ times the largest entry of E
  real(dp), intent(out) :: dwork(*) !< not used
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), allocatable :: dual_a(:, :), dual_e(:, :), left(:, :), right(:, :)
  real(dp) :: bound
  type(pencil_frame) :: f
  integer :: i

  info = 0
  if (ldz < max(1, factor_rows(jobz, n))) info = -12
  if (ldq < max(1, factor_rows(jobq, m))) info = -10
  if (lde < max(1, m)) info = -8
  if (lda < max(1, m)) info = -6
  if (n < 0) info = -4
  if (m < 0) info = -3
  if (.not. is_factor_mode(jobz)) info = -2
  if (.not. is_factor_mode(jobq)) info = -1
  if (info /= 0) then
    call xerbla('MB04UD', -info)
    return
  end if
  bound = tol
  if (tol <= zero) bound = unit_roundoff*dlange('M', m, n, e, lde, dwork)

  ! The pivoted QR factorization of the pertransposed pencil works down columns, and is the same reduction.
  f = frame_of(n, m, factor_rows(jobz, n), factor_rows(jobq, m))
  allocate (dual_a(n, m), dual_e(n, m), left(f%z_rows, m), right(f%q_rows, n))
  call pertranspose(m, n, a, lda, dual_a, n)
  call pertranspose(m, n, e, lde, dual_e, n)
  ! The rows of the factors are reversed with their columns, so that an identity stays one.
  if (lsame(jobq, 'I')) call set_identity(m, left)
  if (lsame(jobz, 'I')) call set_identity(n, right)
  if (lsame(jobq, 'U')) left(:, :) = q(m:1:-1, m:1:-1)
  if (lsame(jobz, 'U')) right(:, :) = z(n:1:-1, n:1:-1)
  call reduce_to_svd_like(f, dual_a, dual_e, right, left, block_of(1, n, 1, m), element_rule(bound), ranke, trapezoidal=.true.)
  call pertranspose(n, m, dual_a, n, a, lda)
  call pertranspose(n, m, dual_e, n, e, lde)
  if (f%z_rows > 0) q(1:m, 1:m) = left(m:1:-1, m:1:-1)
  if (f%q_rows > 0) z(1:n, 1:n) = right(n:1:-1, n:1:-1)
  do i = 1, m
    istair(i) = merge(n - m + i, -(n - ranke + 1), i > m - ranke)
  end do
end subroutine mb04ud
