!> Tells on which side of the stability boundary the eigenvalues of a pencil lie. An eigenvalue is on the boundary when
!> rounding errors in the pencil can account for its distance. That does not depend on the unit of time, and covers a
!> multiple eigenvalue, which such errors scatter to both sides.
module stability_boundary
  use hessenberg_response, only: fill_probe, solve_shifted
  use numeric_constants, only: dp, eps, zero, one
  implicit none
  private
  public :: find_sides, excess

  integer, parameter, public :: stable_side = -1, on_boundary = 0, unstable_side = 1

  real(dp), parameter :: noise = 20*eps !< the errors of a computed pencil, relative to its Frobenius norm
  real(dp), parameter :: worst_condition = 1e3_dp !< how much further they are taken to move a simple eigenvalue
  real(dp), parameter :: widest_cluster = 1e-2_dp !< how far they scatter a multiple one, relative to the norm
  real(dp), parameter :: closest_pair = 1e-5_dp !< how far they split a double one, which may be along the boundary

contains

  !> How far a point lies outside the stability region.
  elemental real(dp) function excess(discrete, re, im)
    logical, intent(in) :: discrete !< the region is the unit disc, not the left half-plane
    real(dp), intent(in) :: re, im !< the point

    excess = re
    if (discrete) excess = hypot(re, im) - one
  end function excess

  subroutine find_sides(discrete, standard, n, a, lda, e, lde, norm_a, norm_e, wr, wi, sides)
    logical, intent(in) :: discrete !< the boundary is the unit circle, not the imaginary axis
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, lda, lde !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil, in Hessenberg or Schur form
    real(dp), intent(in) :: norm_a, norm_e !< the Frobenius norms of the pencil that it was computed from
    real(dp), intent(in) :: wr(n), wi(n) !< its eigenvalues
    integer, intent(out) :: sides(n) !< for each of them, one of the three sides

    real(dp) :: distance(n), reach, re, im, radius
    integer :: k

    distance = excess(discrete, wr, wi)
    do k = 1, n
      sides(k) = merge(stable_side, unstable_side, distance(k) < zero)
      if (abs(distance(k)) <= zero) sides(k) = on_boundary
      radius = hypot(wr(k), wi(k))
      if (sides(k) == on_boundary .or. radius >= huge(one) .or. (discrete .and. abs(distance(k)) > 0.5_dp)) cycle
      reach = radius + norm_a/merge(one, norm_e/sqrt(real(n, dp)), standard)
      if (abs(distance(k)) > widest_cluster*reach) cycle
      if (abs(distance(k)) > worst_condition*noise*reach .and. .not. has_neighbour_across(k)) cycle
      re = merge(wr(k)/max(radius, tiny(one)), zero, discrete)
      im = abs(wi(k))/merge(radius, one, discrete)
      ! The point in between keeps an eigenvalue from being blamed for another that lies on the boundary.
      if (.not. is_singular_at(re, im)) cycle
      if (is_singular_at(re + 0.382_dp*(wr(k) - re), im + 0.382_dp*(abs(wi(k)) - im))) sides(k) = on_boundary
    end do

  contains

    pure logical function has_neighbour_across(j)
      integer, intent(in) :: j !< an eigenvalue

      has_neighbour_across = any(sign(one, distance(j))*distance <= zero .and. max(abs(wr - wr(j)), abs(wi - wi(j))) <= &
                                 min(widest_cluster*reach, max(16*abs(distance(j)), 16*abs(distance), closest_pair*reach)))
    end function has_neighbour_across

    logical function is_singular_at(x, y)
      real(dp), intent(in) :: x, y !< the point

      real(dp) :: probe(n, 2, 2)

      call fill_probe(4*n, probe)
      probe = probe*(noise*(norm_a + hypot(x, y)*merge(one, norm_e, standard)))
      call solve_shifted(standard, n, 2, a, lda, e, lde, x, y, probe, is_singular_at)
      is_singular_at = is_singular_at .or. .not. sum(probe**2) < 4
    end function is_singular_at

  end subroutine find_sides

end module stability_boundary
