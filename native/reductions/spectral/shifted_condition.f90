!> The condition of H = λI − A for an upper Hessenberg A, in O(n²) by Higham's estimator (1988).
module shifted_condition
  use hessenberg_response, only: solve_shifted
  use lapack, only: zlacn2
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

    integer, parameter :: most_solutions = 12
    real(dp), allocatable :: flipped(:, :)
    complex(dp) :: v(n), x(n)
    real(dp) :: parts(n, 2), e(1), norm, estimate
    integer :: j, wanted, state(3)
    logical :: singular

    norm = zero
    do j = 1, n
      norm = max(norm, sum(abs(a(1:j - 1, j))) + hypot(re - a(j, j), im) + sum(abs(a(j + 1:min(j + 1, n), j))))
    end do
    allocate (flipped(n, n))
    call pertranspose(n, n, a, lda, flipped, n)
    rcond = zero
    wanted = 0
    do j = 1, most_solutions
      call zlacn2(n, v, x, estimate, wanted, state)
      if (wanted == 0) exit
      ! With its rows and columns reversed, the conjugate transpose is upper Hessenberg too.
      if (wanted == 2) x = x(n:1:-1)
      parts(:, 1) = real(x, dp)
      parts(:, 2) = aimag(x)
      if (wanted == 1) call solve_shifted(.true., n, 1, a, lda, e, 1, re, im, parts, singular)
      if (wanted == 2) call solve_shifted(.true., n, 1, flipped, n, e, 1, re, -im, parts, singular)
      if (singular .or. .not. all(abs(parts) <= huge(one))) return
      x = cmplx(parts(:, 1), parts(:, 2), dp)
      if (wanted == 2) x = x(n:1:-1)
    end do
    rcond = one/estimate/norm
  end function reciprocal_condition

end module shifted_condition
