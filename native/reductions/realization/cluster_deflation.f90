!> Uncontrollable eigenvalues, found cluster by cluster. Once a cluster is the last diagonal block of a Schur form, its
!> eigenvalues are controllable exactly if that block is with its own rows of B, and the staircase that decides this is short.
module cluster_deflation
  use numeric_constants, only: dp, zero
  use bordered_schur, only: bordered_layout, order_of, block_size, copy_subsystem, reduce_trailing_states, swap_with_next
  use controllability_form, only: controllability_staircase, triangularize_descriptor
  use mode_screening, only: eigenvalue_points, label_clusters
  use rank_revealing, only: rank_rule
  use reduction_phases, only: find_weakest_rows
  implicit none
  private
  public :: deflate_clusters

  !> Below this order, moving a cluster takes no longer than examining a copy of it.
  integer, parameter :: least_order_for_copies = 96

contains

  !> Examines every cluster that holds a suspect.
  subroutine deflate_clusters(f, s, t, suspect, unit, radius, spared, kinds, rules, known, weakest, moved, info)
    type(bordered_layout), intent(inout) :: f !< the layout; its order falls
    real(dp), intent(inout) :: s(f%ld, *), t(f%ld, *) !< the pencil, in Schur form
    logical, intent(inout) :: suspect(f%ld) !< for each state; moves with it
    real(dp), intent(in) :: unit, radius !< the typical modulus of an eigenvalue, and the chordal distance that joins two
    real(dp), intent(in) :: spared(:, :) !< the centres and radii of disks whose eigenvalues must stay
    logical, intent(in) :: kinds(2) !< look for finite eigenvalues, and for infinite ones
    type(rank_rule), intent(in) :: rules(3) !< how to decide on A, E and B
    integer, intent(inout) :: known(f%ld) !< for each state, the size of a cluster in which it was examined in vain, or 0
    real(dp), intent(inout) :: weakest(3) !< lowered to the least stair that is kept in A, E and B
    logical, intent(inout) :: moved !< set if the pencil has changed
    integer, intent(out) :: info !< positive if a Schur form could not be restored

    real(dp) :: points(3, f%n)
    integer :: labels(f%n), clusters, cluster, first, before
    logical :: is_large(f%n)

    info = 0
    call eigenvalue_points(f, s, t, unit, points)
    call label_clusters(f%n, points, radius, labels, clusters)
    is_large = .false.
    do first = 1, f%n
      if (points(3, first) > 0.5_dp) is_large(labels(first)) = .true.
      do cluster = 1, size(spared, 2)
        if (sum((points(:, first) - spared(1:3, cluster))**2) < spared(4, cluster)**2) labels(first) = 0
      end do
    end do
    do cluster = 1, clusters
      before = f%n
      if (.not. any(suspect(1:f%n) .and. labels(1:f%n) == cluster)) cycle
      if (all(labels(1:f%n) /= cluster .or. known(1:f%n) == count(labels(1:f%n) == cluster))) cycle
      if (.not. may_lose_states()) then
        known(1:f%n) = merge(count(labels(1:f%n) == cluster), known(1:f%n), labels(1:f%n) == cluster)
        cycle
      end if
      moved = .true.
      call move_to_end(f, s, t, cluster, labels, suspect, known, first)
      call cut_off_kinds(f, s, t, first)
      known(first:f%n) = merge(f%n - first + 1, 0, f%n == before)
      if (f%n == before) cycle
      suspect(first:f%n) = .true.
      call reduce_trailing_states(f, s, t, first, info)
      if (info /= 0) return
    end do

  contains

    !> Most clusters hide nothing, which a copy shows at less cost.
    logical function may_lose_states()
      type(bordered_layout) :: part
      real(dp), allocatable :: part_s(:, :), part_t(:, :)
      integer :: order

      may_lose_states = .true.
      if (f%n < least_order_for_copies) return
      call copy_subsystem(f, s, t, labels(1:f%n) == cluster, part, part_s, part_t)
      order = part%n
      call cut_off_kinds(part, part_s, part_t, 1)
      may_lose_states = part%n < order
    end function may_lose_states

    subroutine cut_off_kinds(g, x, y, start)
      type(bordered_layout), intent(inout) :: g !< a layout; its order falls
      real(dp), intent(inout) :: x(g%ld, *), y(g%ld, *) !< its s and t
      integer, intent(in) :: start !< the first state of the cluster, which comes last

      if (kinds(2) .and. is_large(cluster)) call cut_off_trailing(g, y, x, start, .true., rules(3), rules(2), &
                                                                  weakest(3), weakest(2))
      if (kinds(1)) call cut_off_trailing(g, x, y, start, .false., rules(3), rules(1), weakest(3), weakest(1))
    end subroutine cut_off_kinds

  end subroutine deflate_clusters

  !> Moves a cluster to the last states. A block that is too close to swap with joins it.
  subroutine move_to_end(f, s, t, cluster, labels, suspect, known, first)
    type(bordered_layout), intent(in) :: f !< the layout
    real(dp), intent(inout) :: s(f%ld, *), t(f%ld, *) !< the pencil, in Schur form
    integer, intent(in) :: cluster !< its label
    integer, intent(inout) :: labels(f%n), known(f%n) !< for each state; they move with it
    logical, intent(inout) :: suspect(f%n) !< likewise
    integer, intent(out) :: first !< the cluster's first state

    integer :: state, last, width, next, k, held_label, held_known
    logical :: swapped, held_suspect

    ! `state` ends the lowest block of the cluster that has not yet reached the part from `first` on.
    first = f%n + 1
    last = f%n
    do while (last >= 1)
      if (labels(last) /= cluster) then
        last = last - 1
        cycle
      else if (last == first - 1) then
        first = last
        last = last - 1
        cycle
      end if
      state = last
      if (last > 1) state = last + 1 - block_size(f, s, last - 1)
      width = last - state + 1
      next = block_size(f, s, last + 1)
      call swap_with_next(f, s, t, state, swapped)
      if (swapped) then
        held_label = labels(last + 1)
        held_known = known(last + 1)
        held_suspect = any(suspect(last + 1:last + next))
        do k = last, state, -1
          known(k + next) = known(k)
          suspect(k + next) = suspect(k)
        end do
        labels(state:state + next - 1) = held_label
        known(state:state + next - 1) = held_known
        suspect(state:state + next - 1) = held_suspect
      end if
      labels(last + next - merge(width, next, swapped) + 1:last + next) = cluster
      last = last + next
    end do
  end subroutine move_to_end

  !> Runs a staircase on the states from `first` on, and if some are uncontrollable, cuts them off. The others then
  !> have no form.
  subroutine cut_off_trailing(f, x, y, first, exchanged, b_rule, x_rule, weakest_b, weakest_x)
    type(bordered_layout), intent(inout) :: f !< the layout; its order falls
    real(dp), intent(inout) :: x(f%ld, *), y(f%ld, *) !< s and t, or t and s
    integer, intent(in) :: first !< the first state to examine
    logical, intent(in) :: exchanged !< x is t, for infinite eigenvalues
    type(rank_rule), intent(in) :: b_rule, x_rule !< how to decide on B, and on the blocks of x
    real(dp), intent(inout) :: weakest_b, weakest_x !< lowered to the least stair that is kept in each

    real(dp), allocatable :: a(:, :), e(:, :), b(:, :), above(:, :)
    real(dp) :: q(1, 1), z(1, 1), weakest(2)
    integer :: sizes(f%n + 1), k, top, last, rows, kept, stairs, j

    k = f%n - first + 1
    if (k == 0) return
    top = f%p + first
    last = f%p + f%n
    ! The rows above the block change as C does.
    rows = merge(1, 2, f%standard)*(top - 1)
    allocate (a(k, k), e(k, k), b(k, max(1, f%m)), above(max(1, rows), k))
    a(:, :) = x(top:last, top:last)
    above(1:top - 1, :) = x(1:top - 1, top:last)
    if (exchanged) then
      b(:, 1:f%m) = y(top:last, last + 1:last + f%m)
    else
      b(:, 1:f%m) = x(top:last, last + 1:last + f%m)
    end if
    if (.not. f%standard) then
      e(:, :) = y(top:last, top:last)
      above(top:rows, :) = y(1:top - 1, top:last)
      call triangularize_descriptor(k, k, f%m, a, k, e, k, b, k, 0, q, 1)
    end if
    call controllability_staircase(f%standard, k, k, f%m, rows, a, k, e, k, b, k, above, max(1, rows), 0, q, 1, 0, z, 1, &
                                   b_rule, x_rule, kept, stairs, sizes)
    weakest(1) = weakest_b
    weakest(2) = weakest_x
    call find_weakest_rows(k, f%m, a, b, stairs, sizes, weakest)
    weakest_b = weakest(1)
    weakest_x = weakest(2)
    if (kept == k) return

    call put_back(x, a, 0, .not. exchanged)
    if (.not. f%standard) call put_back(y, e, top - 1, exchanged)
    f%n = f%n - (k - kept)

  contains

    subroutine put_back(matrix, block, offset, holds_b)
      real(dp), intent(inout) :: matrix(f%ld, *) !< x or y
      real(dp), intent(in) :: block(k, k) !< its new diagonal block
      integer, intent(in) :: offset !< where its rows start in `above`
      logical, intent(in) :: holds_b !< it is s

      matrix(1:top - 1, top:top + kept - 1) = above(offset + 1:offset + top - 1, 1:kept)
      matrix(top:top + kept - 1, top:top + kept - 1) = block(1:kept, 1:kept)
      do j = 1, f%m
        matrix(1:top - 1, top + kept + j - 1) = matrix(1:top - 1, last + j)
        matrix(top:top + kept - 1, top + kept + j - 1) = merge(b(1:kept, j), zero, holds_b)
      end do
      matrix(top + kept:order_of(f), top:order_of(f)) = zero
    end subroutine put_back

  end subroutine cut_off_trailing

end module cluster_deflation
