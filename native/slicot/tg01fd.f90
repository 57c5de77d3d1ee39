!> The SVD-like coordinate form of a descriptor system: Qᵀ·E·Z = [Er 0; 0 0] and, if asked for, A₂₂ = [Ar X; 0 0], with
!> Er and Ar upper triangular and invertible.
subroutine tg01fd(compq, compz, joba, l, n, m, p, a, lda, e, lde, b, ldb, c, ldc, q, ldq, z, ldz, ranke, rnka22, tol, &
                  iwork, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one, unit_roundoff
  use lapack, only: lsame, xerbla
  use pencil_arguments, only: is_factor_mode, factor_rows, load_factor
  use pencil_frames, only: pencil_frame, frame_of, block_of, frobenius_norm
  use rank_revealing, only: rank_rule, condition_rule
  use svd_like_form, only: reduce_to_svd_like
  implicit none
  character, intent(in) :: compq, compz !< 'N': not wanted; 'I': start from the identity; 'U': update
  character, intent(in) :: joba !< 'N': leave A₂₂; 'T': make it upper trapezoidal; 'R': make X zero too
  integer, intent(in) :: l, n, m, p !< the rows and columns of A, and the numbers of inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldq, ldz !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< the transformations
  integer, intent(out) :: ranke, rnka22 !< the orders of Er and, unless joba is 'N', of Ar
  real(dp), intent(in) :: tol !< the least reciprocal condition number, below 1; 0 or less for l·n·2⁻⁵³
  integer, intent(out) :: iwork(*) !< not used
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the length that dwork needs
  integer, intent(in) :: ldwork !< at least 1, or −1 for a query
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), allocatable :: pencil_a(:, :), pencil_e(:, :), left(:, :), right(:, :)
  type(rank_rule) :: rule
  type(pencil_frame) :: f
  integer :: q_rows, z_rows, j

  q_rows = factor_rows(compq, l)
  z_rows = factor_rows(compz, n)
  info = 0
  if (ldwork < 1 .and. ldwork /= -1) info = -25
  if (tol >= one) info = -22
  if (ldz < max(1, z_rows)) info = -19
  if (ldq < max(1, q_rows)) info = -17
  if (ldc < max(1, p)) info = -15
  if (ldb < 1 .or. (m > 0 .and. ldb < l)) info = -13
  if (lde < max(1, l)) info = -11
  if (lda < max(1, l)) info = -9
  if (p < 0) info = -7
  if (m < 0) info = -6
  if (n < 0) info = -5
  if (l < 0) info = -4
  if (.not. (lsame(joba, 'N') .or. lsame(joba, 'T') .or. lsame(joba, 'R'))) info = -3
  if (.not. is_factor_mode(compz)) info = -2
  if (.not. is_factor_mode(compq)) info = -1
  if (info /= 0) then
    call xerbla('TG01FD', -info)
    return
  end if
  dwork(1) = one
  if (ldwork == -1) return
  if (n > 0) iwork(1) = 0
  rule = condition_rule(merge(tol, real(l, dp)*real(n, dp)*unit_roundoff, tol > zero), &
                        max(frobenius_norm(l, n, a, lda), frobenius_norm(l, n, e, lde)))

  ! Bᵀ is transformed as Q is, and C as Z is, so they ride below them.
  f = frame_of(l, n, q_rows + m, z_rows + p)
  allocate (pencil_a(l, n), pencil_e(l, n), left(f%q_rows, l), right(f%z_rows, n))
  pencil_a(:, :) = a(1:l, 1:n)
  pencil_e(:, :) = e(1:l, 1:n)
  call load_factor(compq, l, q, ldq, left, f%q_rows)
  call load_factor(compz, n, z, ldz, right, f%z_rows)
  do j = 1, m
    left(q_rows + j, :) = b(1:l, j)
  end do
  right(z_rows + 1:, :) = c(1:p, 1:n)

  call reduce_to_svd_like(f, pencil_a, pencil_e, left, right, block_of(1, l, 1, n), rule, ranke)
  if (.not. lsame(joba, 'N')) then
    call reduce_to_svd_like(f, pencil_e, pencil_a, left, right, block_of(ranke + 1, l, ranke + 1, n), rule, rnka22, &
                            lsame(joba, 'T'))
  end if

  a(1:l, 1:n) = pencil_a
  e(1:l, 1:n) = pencil_e
  do j = 1, m
    b(1:l, j) = left(q_rows + j, :)
  end do
  c(1:p, 1:n) = right(z_rows + 1:, :)
  if (q_rows > 0) q(1:l, 1:l) = left(1:l, :)
  if (z_rows > 0) z(1:n, 1:n) = right(1:n, :)
end subroutine tg01fd
