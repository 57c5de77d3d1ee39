!> The L∞ norm of C·(λE − A)⁻¹·B + D with an invertible E: its peak gain on the imaginary axis or the unit circle.
subroutine ab13dd(dico, jobe, equil, jobd, n, m, p, fpeak, a, lda, e, lde, b, ldb, c, ldc, d, ldd, gpeak, tol, iwork, &
                  dwork, ldwork, cwork, lcwork, info)
  use equilibration, only: equilibrate_model
  use lapack, only: dtrcon, lsame, xerbla
  use model_forms, only: hessenberg_eigenvalues, reduce_to_hessenberg
  use pencil_frames, only: frobenius_norm
  use numeric_constants, only: dp, unit_roundoff, zero, one
  use peak_gains, only: constant_gain, eigenvalues_failed, find_peak_gain, infinite
  use stability_boundary, only: find_sides, on_boundary
  implicit none
  character, intent(in) :: dico !< 'C' continuous or 'D' discrete time
  character, intent(in) :: jobe !< E is 'G' general, or 'I' the identity and not referenced
  character, intent(in) :: equil !< 'S' scale the model first, or 'N'
  character, intent(in) :: jobd !< D is 'D' present, or 'Z' zero and not referenced
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  real(dp), intent(inout) :: fpeak(2) !< a guess, then the frequency of the peak; fpeak(2) = 0 stands for infinity
  integer, intent(in) :: lda, lde, ldb, ldc, ldd, ldwork, lcwork !< the leading dimensions, and the lengths of the workspaces
  real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *), d(ldd, *) !< the model
  real(dp), intent(out) :: gpeak(2) !< the norm, in the same code as fpeak
  real(dp), intent(in) :: tol !< the relative accuracy, from 0 up to 1
  integer, intent(inout) :: iwork(*) !< not referenced
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the least ldwork that the calling sequence allows
  complex(dp), intent(out) :: cwork(*) !< cwork(1) is the same for lcwork
  integer, intent(out) :: info !< 1 E is singular, 2 an eigenvalue iteration failed, 4 the levels did not converge

  real(dp), allocatable :: h(:, :), t(:, :), inputs(:, :), outputs(:, :), direct(:, :)
  real(dp) :: peak, frequency
  logical :: discrete, standard, has_d

  discrete = lsame(dico, 'D')
  standard = lsame(jobe, 'I')
  has_d = lsame(jobd, 'D')
  info = 0
  if (lcwork < 1) info = -25
  if (ldwork < 1) info = -23
  if (tol < zero .or. tol >= one) info = -20
  if (ldd < merge(max(1, p), 1, has_d)) info = -18
  if (ldc < max(1, p)) info = -16
  if (ldb < max(1, n)) info = -14
  if (lde < merge(1, max(1, n), standard)) info = -12
  if (lda < max(1, n)) info = -10
  if (any(fpeak < zero)) info = -8
  if (p < 0) info = -7
  if (m < 0) info = -6
  if (n < 0) info = -5
  if (.not. (has_d .or. lsame(jobd, 'Z'))) info = -4
  if (.not. (lsame(equil, 'S') .or. lsame(equil, 'N'))) info = -3
  if (.not. (standard .or. lsame(jobe, 'G'))) info = -2
  if (.not. (discrete .or. lsame(dico, 'C'))) info = -1
  if (info /= 0) then
    call xerbla('AB13DD', -info)
    return
  end if

  iwork(1:0) = 0
  dwork(1) = one
  cwork(1) = one
  allocate (h(n, n), t(n, merge(1, n, standard)), inputs(n, min(m, p)), outputs(max(m, p), n), direct(max(m, p), min(m, p)))
  call copy_model()
  if (any(abs(inputs) > zero) .and. any(abs(outputs) > zero)) then
    frequency = merge(fpeak(1), zero, fpeak(2) > zero)
    call find_peak(min(m, p), max(m, p))
  else
    peak = constant_gain(max(m, p), min(m, p), direct)
    frequency = zero
  end if
  call encode(peak, gpeak)
  call encode(frequency, fpeak)

contains

  !> The work for a frequency grows with the number of inputs, so a wide model is transposed.
  subroutine copy_model()
    integer :: j

    direct = zero
    if (m <= p) then
      h(:, :) = a(1:n, 1:n)
      if (.not. standard) t(:, :) = e(1:n, 1:n)
      inputs(:, :) = b(1:n, 1:m)
      outputs(:, :) = c(1:p, 1:n)
      if (has_d) direct(:, :) = d(1:p, 1:m)
      return
    end if
    do j = 1, n
      h(:, j) = a(j, 1:n)
      if (.not. standard) t(:, j) = e(j, 1:n)
      inputs(j, :) = c(1:p, j)
      outputs(:, j) = b(j, 1:m)
    end do
    do j = 1, merge(p, 0, has_d)
      direct(:, j) = d(j, 1:m)
    end do
  end subroutine copy_model

  subroutine find_peak(columns, rows)
    integer, intent(in) :: columns, rows !< the size of the copy's transfer function matrix

    real(dp) :: wr(n), wi(n), work(3*n), rcond, norm_e
    integer :: sides(n), k
    logical :: failed

    peak = zero
    if (lsame(equil, 'S')) call equilibrate_model(standard, n, columns, rows, h, n, t, n, inputs, n, outputs, rows)
    call reduce_to_hessenberg(standard, n, columns, rows, h, n, t, n, inputs, n, outputs, rows)
    norm_e = one
    if (.not. standard) then
      call dtrcon('1', 'U', 'N', n, t, n, rcond, work, sides, info)
      if (rcond <= 10*n*unit_roundoff) info = 1
      if (info /= 0) return
      norm_e = frobenius_norm(n, n, t, n)
    end if
    call hessenberg_eigenvalues(standard, n, h, n, t, n, wr, wi, failed)
    if (failed) info = eigenvalues_failed
    if (failed) return
    call find_sides(discrete, standard, n, h, n, t, n, frobenius_norm(n, n, h, n), norm_e, wr, wi, sides)
    do k = 1, n
      if (sides(k) /= on_boundary) cycle
      peak = infinite
      frequency = abs(wi(k))
      if (discrete) frequency = atan2(abs(wi(k)), wr(k))
      return
    end do
    call find_peak_gain(discrete, standard, n, columns, rows, h, t, inputs, outputs, direct, wr, wi, tol, peak, frequency, info)
  end subroutine find_peak

  subroutine encode(number, code)
    real(dp), intent(in) :: number !< finite, or `infinite`
    real(dp), intent(out) :: code(2) !< its numerator and denominator

    code(1) = merge(number, one, number < infinite)
    code(2) = merge(one, zero, number < infinite)
  end subroutine encode

end subroutine ab13dd
