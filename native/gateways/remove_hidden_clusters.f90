!> Removes the uncontrollable and unobservable eigenvalues that a long staircase misses, from a Schur form of the system.
!>
!> How far the rounding errors scatter a multiple eigenvalue is not known in advance, so clusters of several radii are tried.
!> Each deflation perturbs the system by what it drops, so the clearest ones are taken first, in rounds of rising tolerance.
!> Errors that have grown from rounding fill the range above it without a wide gap, so the rounds end at the first such gap.
subroutine remove_hidden_clusters(standard, fast, to_the_top, has_dropped, phases, n, m, p, a, lda, e, lde, b, ldb, c, ldc, &
                                  bounds, unit, disks, spared, order, removed, unresolved)
  use numeric_constants, only: dp, zero
  use bordered_schur, only: bordered_layout, order_of, reduce_trailing_states
  use cluster_deflation, only: deflate_clusters
  use mode_screening, only: eigenvalue_points, find_suspects
  use model_forms, only: reduce_to_schur
  use pencil_frames, only: pertranspose
  use rank_decisions, only: tolerance_between, provisional_tolerance
  use rank_revealing, only: rank_rule, tolerance_rule
  implicit none
  logical, intent(in) :: standard !< E = I, and e is not referenced
  logical, intent(in) :: fast !< decide by pivoted QR, and not by singular values
  logical, intent(in) :: to_the_top !< go on to the upper bounds, whatever the gaps
  logical, intent(in) :: has_dropped !< an earlier pass has removed states, and so perturbed the system
  logical, intent(in) :: phases(4) !< finite and infinite controllability, finite and infinite observability
  integer, intent(in) :: n, m, p, lda, lde, ldb, ldc !< the numbers of states, inputs and outputs, and leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system; the result, if its order is lower
  real(dp), intent(in) :: bounds(2, 4) !< the lower and upper tolerances for A, E, B and C
  real(dp), intent(in) :: unit !< the typical modulus of an eigenvalue
  integer, intent(in) :: disks !< the number of regions whose eigenvalues must stay
  real(dp), intent(in) :: spared(4, disks) !< their centres as in `eigenvalue_points`, and their radii
  integer, intent(out) :: order !< of the result; n also where no Schur form was found
  integer, intent(out) :: removed(2) !< how many eigenvalues were uncontrollable, and how many unobservable
  logical, intent(out) :: unresolved !< suspects were left in the last round

  integer, parameter :: most_rounds = 12, patience = 3, levels = 5
  real(dp), parameter :: growth = 32.0_dp
  real(dp), parameter :: radii(levels) = [1.0e-4_dp, 2.0e-3_dp, 1.0e-2_dp, 5.0e-2_dp, 0.2_dp]
  type(bordered_layout) :: f
  real(dp), allocatable :: s(:, :), t(:, :)
  real(dp) :: points(3, n), re(n), im(n), tolerances(2), level(4), reach(4)
  logical :: suspects(n, 2), stale, doubtful, failed
  integer :: round, last_round, side, before, info

  order = n
  removed = 0
  f%p = p
  f%n = n
  f%m = m
  f%ld = p + n + m
  f%standard = standard
  failed = .false.
  if (standard) call reduce_to_schur(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc, re, im, failed)
  allocate (s(f%ld, f%ld), t(f%ld, merge(1, f%ld, standard)))
  s = zero
  t = zero
  s(1:p, p + 1:p + n) = c(1:p, 1:n)
  s(p + 1:p + n, p + 1:p + n) = a(1:n, 1:n)
  s(p + 1:p + n, p + n + 1:) = b(1:n, 1:m)
  info = merge(1, 0, failed)
  if (.not. standard) then
    t(p + 1:p + n, p + 1:p + n) = e(1:n, 1:n)
    call reduce_trailing_states(f, s, t, 1, info)
  end if

  tolerances = bounds(2, 3:4)
  stale = .true.
  level = bounds(1, :)
  last_round = merge(most_rounds, patience + merge(1, 0, has_dropped), to_the_top)
  do round = 1, most_rounds
    if (round == most_rounds) level = bounds(2, :)
    if (all(level >= bounds(2, :))) last_round = round
    reach = min(bounds(2, :), level*growth**(patience - 1))
    if (to_the_top) reach = bounds(2, :)
    before = f%n
    doubtful = .false.
    unresolved = .false.
    do side = 1, 2
      if (info /= 0 .or. f%n == 0 .or. .not. any(phases(2*side - 1:2*side))) cycle
      call examine(suspects)
    end do
    if (f%n < before) last_round = max(last_round, round + patience)
    if (round == last_round .or. (f%n == before .and. .not. doubtful)) exit
    level = min(bounds(2, :), level*growth)
  end do
  if (info /= 0) removed = 0
  if (all(removed == 0)) return

  order = f%n
  a(1:order, 1:order) = s(p + 1:p + order, p + 1:p + order)
  if (.not. standard) e(1:order, 1:order) = t(p + 1:p + order, p + 1:p + order)
  b(1:order, 1:m) = s(p + 1:p + order, p + order + 1:p + order + m)
  c(1:p, 1:order) = s(1:p, p + 1:p + order)

contains

  !> One round on one side.
  subroutine examine(suspect)
    logical, intent(inout) :: suspect(f%n, 2) !< from `find_suspects`, unless `stale`

    type(rank_rule) :: rules(3)
    real(dp) :: weakest(3)
    logical :: moving(f%ld)
    integer :: known(f%ld), start, k

    if (stale) then
      call eigenvalue_points(f, s, t, unit, points)
      call find_suspects(f, s, t, points, tolerances, suspect)
    end if
    stale = .false.
    if (.not. any(suspect(:, side))) return
    unresolved = .true.
    start = f%n
    do k = 1, start
      moving(k) = suspect(merge(start + 1 - k, k, side == 2), side)
    end do
    rules(1) = rule(1)
    rules(2) = rule(2)
    rules(3) = rule(2 + side)
    known = 0
    weakest = huge(zero)
    if (side == 2) call take_dual()
    do k = 1, levels
      if (info /= 0 .or. f%n == 0) exit
      call deflate_clusters(f, s, t, moving, unit, radii(k), spared, phases(2*side - 1:2*side), rules, known, weakest, stale, &
                            info)
    end do
    if (side == 2) call take_dual()
    doubtful = doubtful .or. any(weakest(1:2) <= bounds(2, 1:2)) .or. weakest(3) <= bounds(2, 2 + side)
    removed(side) = removed(side) + start - f%n
  end subroutine examine

  function rule(matrix)
    integer, intent(in) :: matrix !< the column of `bounds`
    type(rank_rule) :: rule

    if (round < last_round) then
      rule = tolerance_rule(provisional_tolerance(level(matrix), reach(matrix)), fast)
    else
      rule = tolerance_rule(tolerance_between(level(matrix), level(matrix)), fast)
    end if
  end function rule

  !> The dual system is the bordered pencil transposed about its antidiagonal, and is in Schur form too.
  subroutine take_dual()
    real(dp), allocatable :: copy(:, :)
    integer :: k

    k = order_of(f)
    allocate (copy(k, k))
    call pertranspose(k, k, s, f%ld, copy, k)
    s(1:k, 1:k) = copy
    if (.not. standard) then
      call pertranspose(k, k, t, f%ld, copy, k)
      t(1:k, 1:k) = copy
    end if
    k = f%p
    f%p = f%m
    f%m = k
  end subroutine take_dual

end subroutine remove_hidden_clusters
