!> The condition of H = λI − A for an upper Hessenberg A, in O(n²) by the method of Hager (1984) and Higham (1988).
module shifted_condition
  use hessenberg_response, only: solve_shifted
  use numeric_constants, only: dp, zero, one
  use pencil_frames, only: pertranspose
  implicit none
  private
  public :: reciprocal_condition

contains

  !> An estimate of 1/(‖H‖₁·‖H⁻¹‖₁).
  function reciprocal_condition(n, a, lda, re, im) result(rcond)
    integer, intent(in) :: n, lda !< the order, at least 1, and the leading dimension
    real(dp), intent(in) :: a(lda, *) !< A
    real(dp), intent(in) :: re, im !< λ
    real(dp) :: rcond

    integer, parameter :: most_steps = 5
    real(dp), allocatable :: flipped(:, :)
    real(dp) :: x(n, 2), z(n, 2), moduli(n), e(1), norm, estimate
    integer :: j, step
    logical :: singular

    norm = zero
    do j = 1, n
      norm = max(norm, sum(abs(a(1:j - 1, j))) + hypot(re - a(j, j), im) + sum(abs(a(j + 1:min(j + 1, n), j))))
    end do
    ! With its rows and columns reversed, the conjugate transpose is upper Hessenberg too.
    allocate (flipped(n, n))
    call pertranspose(n, n, a, lda, flipped, n)
    rcond = zero
    estimate = zero
    x(:, 1) = one/n
    x(:, 2) = zero
    do step = 1, most_steps
      call solve_shifted(.true., n, 1, a, lda, e, 1, re, im, x, singular)
      moduli = hypot(x(:, 1), x(:, 2))
      if (singular .or. .not. sum(moduli) <= huge(one)) return
      if (sum(moduli) <= estimate) exit
      estimate = sum(moduli)
      z(n:1:-1, 1) = merge(x(:, 1)/max(moduli, tiny(one)), one, moduli > tiny(one))
      z(n:1:-1, 2) = x(:, 2)/max(moduli, tiny(one))
      call solve_shifted(.true., n, 1, flipped, n, e, 1, re, -im, z, singular)
      if (singular) return
      ! The gradient points to the column of the inverse that promises most.
      moduli(n:1:-1) = hypot(z(:, 1), z(:, 2))
      do j = 1, n - 1
        if (moduli(j) >= maxval(moduli)) exit
      end do
      x = zero
      x(j, 1) = one
    end do
    rcond = one/estimate/norm
  end function reciprocal_condition

end module shifted_condition
