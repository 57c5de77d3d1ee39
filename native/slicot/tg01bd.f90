!> The generalized Hessenberg form of a descriptor system: Qᵀ·A·Z upper Hessenberg and Qᵀ·E·Z upper triangular, with Qᵀ·B and C·Z.
subroutine tg01bd(jobe, compq, compz, n, m, p, ilo, ihi, a, lda, e, lde, b, ldb, c, ldc, q, ldq, z, ldz, dwork, ldwork, info)
  use numeric_constants, only: dp, zero, one
  use controllability_form, only: triangularize_descriptor
  use hessenberg_form, only: reduce_to_hessenberg
  use lapack, only: lsame, xerbla
  use pencil_arguments, only: factor_rows, load_factor
  use pencil_frames, only: pencil_frame, frame_of
  use staircase_arguments, only: is_one_of
  implicit none
  character, intent(in) :: jobe !< 'G': E is general; 'U': it is upper triangular, and its lower part is ignored
  character, intent(in) :: compq, compz !< 'N': not wanted; 'I': start from the identity; 'V': update
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  integer, intent(in) :: ilo, ihi !< outside these rows and columns the pencil is triangular already
  integer, intent(in) :: lda, lde, ldb, ldc, ldq, ldz !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< the transformations
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the length that dwork needs
  integer, intent(in) :: ldwork !< at least 1
  integer, intent(out) :: info !< −i if argument i is illegal

  type(pencil_frame) :: f
  real(dp), allocatable :: pencil_a(:, :), pencil_e(:, :), left(:, :), right(:, :)
  real(dp) :: no_b(1, 1)
  integer :: q_rows, z_rows, j

  q_rows = factor_rows(compq, n)
  z_rows = factor_rows(compz, n)
  info = 0
  if (ldwork < 1) info = -22
  if (ldz < max(1, z_rows)) info = -20
  if (ldq < max(1, q_rows)) info = -18
  if (ldc < max(1, p)) info = -16
  if (ldb < 1 .or. (m > 0 .and. ldb < n)) info = -14
  if (lde < max(1, n)) info = -12
  if (lda < max(1, n)) info = -10
  if (ihi > n .or. ihi < ilo - 1) info = -8
  if (ilo < 1) info = -7
  if (p < 0) info = -6
  if (m < 0) info = -5
  if (n < 0) info = -4
  if (.not. is_one_of(compz, 'NIV')) info = -3
  if (.not. is_one_of(compq, 'NIV')) info = -2
  if (.not. is_one_of(jobe, 'GU')) info = -1
  if (info /= 0) then
    call xerbla('TG01BD', -info)
    return
  end if
  dwork(1) = one
  if (n == 0) return

  ! Bᵀ is transformed as Q is, and C as Z is, so they ride below them.
  f = frame_of(n, n, q_rows + m, z_rows + p)
  allocate (pencil_a(n, n), pencil_e(n, n), left(max(1, f%q_rows), n), right(max(1, f%z_rows), n))
  pencil_a(:, :) = a(1:n, 1:n)
  pencil_e(:, :) = e(1:n, 1:n)
  call load_factor(merge('U', compq, lsame(compq, 'V')), n, q, ldq, left, max(1, f%q_rows))
  call load_factor(merge('U', compz, lsame(compz, 'V')), n, z, ldz, right, max(1, f%z_rows))
  do j = 1, m
    left(q_rows + j, :) = b(1:n, j)
  end do
  right(z_rows + 1:z_rows + p, :) = c(1:p, 1:n)

  if (ihi > ilo) then
    if (lsame(jobe, 'G')) call triangularize_descriptor(n - ilo + 1, ihi - ilo + 1, 0, pencil_a(ilo, ilo), n, pencil_e(ilo, ilo), &
                                                        n, no_b, 1, f%q_rows, left(1, ilo), max(1, f%q_rows))
  end if
  do j = 1, n - 1
    pencil_e(j + 1:n, j) = zero
  end do
  call reduce_to_hessenberg(f, pencil_a, pencil_e, left, right, ilo, ihi - ilo + 1)

  a(1:n, 1:n) = pencil_a
  e(1:n, 1:n) = pencil_e
  do j = 1, m
    b(1:n, j) = left(q_rows + j, :)
  end do
  c(1:p, 1:n) = right(z_rows + 1:z_rows + p, :)
  if (q_rows > 0) q(1:n, 1:n) = left(1:n, :)
  if (z_rows > 0) z(1:n, 1:n) = right(1:n, :)
end subroutine tg01bd
