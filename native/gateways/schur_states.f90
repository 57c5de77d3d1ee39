!> X = (λE − A)⁻¹·B at complex points λ, by back substitution in a generalized real Schur form.
subroutine schur_states(n, m, points, a, lda, e, lde, b, ldb, re, im, x, ldx)
  use numeric_constants, only: dp, zero, one
  use lapack, only: dlaln2
  implicit none
  integer, intent(in) :: n, m, points !< the numbers of states, inputs and points
  integer, intent(in) :: lda, lde, ldb, ldx !< leading dimensions
  real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *) !< the system; E is diagonal where A has a block of order 2
  real(dp), intent(in) :: re(points), im(points) !< the points
  real(dp), intent(out) :: x(ldx, *) !< m real and then m imaginary columns for each point; huge where they would overflow

  integer :: k, j, column

  do k = 1, points
    do j = 1, m
      column = 2*m*(k - 1) + j
      x(1:n, column) = -b(1:n, j)
      x(1:n, column + m) = zero
      call substitute(re(k), im(k), x(1, column), x(1, column + m))
    end do
  end do

contains

  !> Solves (A − λE)·(u + iv) = u + iv in place.
  subroutine substitute(wr, wi, u, v)
    real(dp), intent(in) :: wr, wi !< λ
    real(dp), intent(inout) :: u(n), v(n) !< the real and the imaginary part

    real(dp) :: side(2, 2), solution(2, 2), shrink, norm, ur, vr, ue, ve
    integer :: first, last, width, i, info

    last = n
    do while (last >= 1)
      first = last
      if (last > 1) first = merge(last - 1, last, abs(a(last, last - 1)) > zero)
      width = last - first + 1
      side(1:width, 1) = u(first:last)
      side(1:width, 2) = v(first:last)
      call dlaln2(.false., width, 2, tiny(one), one, a(first, first), lda, e(first, first), e(last, last), side, 2, &
                  wr, wi, solution, 2, shrink, norm, info)
      if (shrink < one .or. .not. norm < sqrt(huge(one))) then
        u = huge(one)
        v = huge(one)
        return
      end if
      do i = first, last
        ur = solution(i - first + 1, 1)
        vr = solution(i - first + 1, 2)
        u(i) = ur
        v(i) = vr
        ue = wr*ur - wi*vr
        ve = wr*vr + wi*ur
        u(1:first - 1) = u(1:first - 1) - ur*a(1:first - 1, i) + ue*e(1:first - 1, i)
        v(1:first - 1) = v(1:first - 1) - vr*a(1:first - 1, i) + ve*e(1:first - 1, i)
      end do
      last = first - 1
    end do
  end subroutine substitute

end subroutine schur_states
