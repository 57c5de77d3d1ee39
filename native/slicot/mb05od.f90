!> exp(A·δ), with the number of its digits that are certain and the number that hold at a confidence level of 95%.
subroutine mb05od(balanc, n, ndiag, delta, a, lda, mdig, idig, iwork, dwork, ldwork, iwarn, info)
  use numeric_constants, only: dp, zero, half, one, eps
  use lapack, only: dgebal, lsame, xerbla
  use pade_exponential, only: exponential, one_norm, overflowed, succeeded
  implicit none
  character, intent(in) :: balanc !< 'N': no balancing; 'S': balancing by scaling
  integer, intent(in) :: n !< order of A
  integer, intent(in) :: ndiag !< degree of the Padé approximant
  real(dp), intent(in) :: delta !< δ
  integer, intent(in) :: lda !< leading dimension of a
  real(dp), intent(inout) :: a(lda, *) !< A; then exp(A·δ)
  integer, intent(out) :: mdig !< least number of accurate digits in the 1-norm
  integer, intent(out) :: idig !< number of accurate digits at 95% confidence
  integer, intent(out) :: iwork(*) !< not used
  real(dp), intent(out) :: dwork(*) !< not used
  integer, intent(in) :: ldwork !< length of dwork
  integer, intent(out) :: iwarn !< 1: mdig = 0; 2: idig = 0 too; 3: balancing did not reduce the norm, and was not used
  integer, intent(out) :: info !< 1: the norm of A·δ is too large; 2: singular denominator; 3: overflow

  !> exp of a number of this modulus is far from overflow and underflow.
  real(dp), parameter :: safe_shift = 400
  real(dp), allocatable :: x(:, :), balanced(:, :), factors(:)
  real(dp) :: shift, bound, spread, magnification
  integer :: j, low, high

  iwarn = 0
  info = 0
  if (.not. (lsame(balanc, 'N') .or. lsame(balanc, 'S'))) then
    info = -1
  else if (n < 0) then
    info = -2
  else if (ndiag < 1) then
    info = -3
  else if (lda < max(1, n)) then
    info = -6
  else if (ldwork < 1) then
    info = -11
  end if
  if (info /= 0) then
    call xerbla('MB05OD', -info)
    return
  end if
  if (n > 0) iwork(1) = 0
  dwork(1) = one
  mdig = digits_within(zero, one)
  idig = mdig
  if (n == 0) return

  allocate (x(n, n), balanced(n, n), factors(n))
  x = zero
  if (abs(delta) > zero) x(:, :) = delta*a(1:n, 1:n)
  info = 1
  if (.not. all(abs(x) <= huge(one))) return

  factors = one
  if (lsame(balanc, 'S') .and. n > 1 .and. abs(delta) > zero) then
    balanced(:, :) = x
    call dgebal('S', n, balanced, n, low, high, factors, j)
    if (one_norm(n, balanced) > one_norm(n, x)) then
      factors = one
      iwarn = 3
    else
      x(:, :) = balanced
    end if
  end if
  if (one_norm(n, x) > sqrt(huge(one))) return

  call take_out_shift()
  call exponential(n, ndiag, x, bound, spread, info)
  if (info /= succeeded) return
  do j = 1, n
    a(1:n, j) = x(:, j)*(factors/factors(j))*exp(shift)
    if (.not. all(abs(a(1:n, j)) <= huge(one))) info = overflowed
    x(:, j) = a(1:n, j)
  end do
  if (info /= succeeded) return

  ! The shift carries the rounding error of A·δ into the exponent.
  magnification = maxval(factors)*maxval(one/factors)*exp(shift)
  mdig = digits_within(magnification*bound + (one + abs(shift))*eps*one_norm(n, x), one_norm(n, x))
  idig = max(mdig, digits_within(1.96_dp*magnification*spread + abs(shift)*eps/4*one_norm(n, x), one_norm(n, x)))
  if (mdig == 0) iwarn = merge(1, 2, idig > 0)

contains

  !> Where all eigenvalues lie near their mean μ, exp(X) = exp(μ)·exp(X − μ·I) needs fewer squarings.
  subroutine take_out_shift()
    integer :: k

    shift = zero
    do k = 1, n
      shift = shift + x(k, k)/n
    end do
    balanced(:, :) = x
    do k = 1, n
      balanced(k, k) = x(k, k) - shift
    end do
    if (abs(shift) < safe_shift .and. one_norm(n, balanced) <= half*abs(shift)) then
      x(:, :) = balanced
    else
      shift = zero
    end if
  end subroutine take_out_shift

  !> The number of decimal digits of `norm` that an error leaves untouched.
  pure integer function digits_within(error, norm) result(count)
    real(dp), intent(in) :: error !< absolute
    real(dp), intent(in) :: norm !< of the result
    real(dp) :: allowed

    allowed = norm/10
    do count = 0, precision(one) - 1
      if (.not. error <= allowed) return
      allowed = allowed/10
    end do
  end function digits_within
end subroutine mb05od
