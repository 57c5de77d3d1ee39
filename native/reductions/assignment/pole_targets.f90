!> Where the Schur method sends each eigenvalue: to the nearest value of a list, and by a rule once the list is used up.
module pole_targets
  use numeric_constants, only: dp, half, zero
  implicit none
  private
  public :: target_rule, count_targets, take_infinite_target, take_real_target, take_two_targets

  integer, parameter, public :: keep_rest = 0 !< the other eigenvalues stay
  integer, parameter, public :: project_rest = 1 !< they go to the nearest point with real part, or modulus, `bound`
  integer, parameter, public :: reflect_rest = 2 !< they are reflected in `bound`, and go at least as far as `depth`
  integer, parameter, public :: inner_factor = 3 !< all go to their mirror images, by the feedback of an inner factor

  real(dp), parameter :: least_damping = 0.05_dp !< of a reflected pair in continuous time

  type :: target_rule
    integer :: policy !< one of the four above
    logical :: discrete !< whether moduli count, and not real parts
    real(dp) :: bound, depth !< see the policies
    real(dp) :: infinite !< the real value for infinite eigenvalues
    integer :: listed !< the length of the list, in which conjugate values are neighbours
    integer :: used !< how many values were taken; they are the first of the list
  end type target_rule

contains

  pure subroutine count_targets(rule, wi, reals, pairs)
    type(target_rule), intent(in) :: rule !< the state of the list
    real(dp), intent(in) :: wi(rule%listed) !< the imaginary parts of the list
    integer, intent(out) :: reals, pairs !< what is left of it

    pairs = count(abs(wi(rule%used + 1:)) > zero)/2
    reals = rule%listed - rule%used - 2*pairs
  end subroutine count_targets

  !> Moves `width` values, from position k on, to the end of those that were taken.
  pure subroutine take(rule, wr, wi, k, width)
    type(target_rule), intent(inout) :: rule !< the state of the list
    real(dp), intent(inout) :: wr(rule%listed), wi(rule%listed) !< the list
    integer, intent(in) :: k, width !< the values

    integer :: i, j
    real(dp) :: re, im

    do j = k, k + width - 1
      re = wr(j)
      im = wi(j)
      rule%used = rule%used + 1
      do i = j, rule%used + 1, -1
        wr(i) = wr(i - 1)
        wi(i) = wi(i - 1)
      end do
      wr(rule%used) = re
      wi(rule%used) = im
    end do
  end subroutine take

  !> The position of the real value, or of the pair, that is nearest to re ± i·im; 0 if there is none.
  pure function nearest_listed(rule, wr, wi, pair, re, im) result(position)
    type(target_rule), intent(in) :: rule !< the state of the list
    real(dp), intent(in) :: wr(rule%listed), wi(rule%listed) !< the list
    logical, intent(in) :: pair !< which kind is wanted
    real(dp), intent(in) :: re, im !< im ≥ 0
    integer :: position

    integer :: k
    real(dp) :: distance, least

    position = 0
    least = zero
    k = rule%used + 1
    do while (k <= rule%listed)
      distance = hypot(wr(k) - re, abs(wi(k)) - im)
      if ((pair .eqv. abs(wi(k)) > zero) .and. (position == 0 .or. distance < least)) then
        position = k
        least = distance
      end if
      k = k + merge(2, 1, abs(wi(k)) > zero)
    end do
  end function nearest_listed

  !> Applies the policy to re + i·im.
  pure subroutine move_by_rule(rule, re, im)
    type(target_rule), intent(in) :: rule !< with the policy `project_rest` or `reflect_rest`
    real(dp), intent(inout) :: re, im !< an eigenvalue, and then its target

    real(dp) :: old, new

    old = merge(hypot(re, im), re, rule%discrete)
    if (rule%policy == project_rest) then
      new = rule%bound
    else if (rule%discrete) then
      new = rule%depth
      if (old*new > rule%bound**2) new = rule%bound**2/old
    else
      new = min(rule%depth, rule%bound - max(old - rule%bound, least_damping*abs(im)))
    end if
    if (rule%discrete .and. old > zero) then
      re = new*(re/old)
      im = new*(im/old)
    else
      re = new
    end if
  end subroutine move_by_rule

  !> The first real value of the list, or else the rule's.
  pure subroutine take_infinite_target(rule, wr, wi, wanted)
    type(target_rule), intent(inout) :: rule !< the state of the list
    real(dp), intent(inout) :: wr(rule%listed), wi(rule%listed) !< the list
    real(dp), intent(out) :: wanted !< the target

    integer :: k

    wanted = rule%infinite
    do k = rule%used + 1, rule%listed
      if (abs(wi(k)) > zero) cycle
      wanted = wr(k)
      call take(rule, wr, wi, k, 1)
      return
    end do
  end subroutine take_infinite_target

  !> A real target for an eigenvalue with the real part re.
  pure subroutine take_real_target(rule, wr, wi, re, wanted)
    type(target_rule), intent(inout) :: rule !< the state of the list
    real(dp), intent(inout) :: wr(rule%listed), wi(rule%listed) !< the list
    real(dp), intent(in) :: re !< the eigenvalue
    real(dp), intent(out) :: wanted !< the target

    integer :: k
    real(dp) :: im

    k = nearest_listed(rule, wr, wi, .false., re, zero)
    if (k > 0) then
      wanted = wr(k)
      call take(rule, wr, wi, k, 1)
    else
      wanted = re
      im = zero
      call move_by_rule(rule, wanted, im)
    end if
  end subroutine take_real_target

  !> Two targets centre ± √square for the eigenvalues of a block of order 2: a pair if there is one, or else real values.
  pure subroutine take_two_targets(rule, wr, wi, a, centre, square)
    type(target_rule), intent(inout) :: rule !< the state of the list
    real(dp), intent(inout) :: wr(rule%listed), wi(rule%listed) !< the list
    real(dp), intent(in) :: a(2, 2) !< the block
    real(dp), intent(out) :: centre, square !< the targets

    integer :: k
    real(dp) :: re, im, first, second

    re = half*(a(1, 1) + a(2, 2))
    im = sqrt(max(zero, -(half*(a(1, 1) - a(2, 2)))**2 - a(1, 2)*a(2, 1)))
    k = nearest_listed(rule, wr, wi, .true., re, im)
    if (k > 0) then
      centre = wr(k)
      square = -wi(k)**2
      call take(rule, wr, wi, k, 2)
    else if (rule%used < rule%listed) then
      call take_real_target(rule, wr, wi, re, first)
      call take_real_target(rule, wr, wi, re, second)
      centre = half*(first + second)
      square = (half*(first - second))**2
    else
      call move_by_rule(rule, re, im)
      centre = re
      square = -im**2
    end if
  end subroutine take_two_targets

end module pole_targets
