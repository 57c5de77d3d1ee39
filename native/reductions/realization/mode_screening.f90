!> The eigenvalues of a system in Schur form, which of them may be hidden, and their clusters.
module mode_screening
  use numeric_constants, only: dp, zero, one, eps, safe_minimum
  use bordered_schur, only: bordered_layout, block_size
  use lapack, only: dgemm, dlag2, dnrm2, dtgevc, dtrevc3
  implicit none
  private
  public :: eigenvalue_points, find_suspects, label_clusters

contains

  !> Each eigenvalue λ/unit, with Im λ ≥ 0, as a point of the Riemann sphere of diameter 1, whose third coordinate is 0 at
  !> λ = 0 and 1 at infinity. Distances between the points are chordal.
  subroutine eigenvalue_points(f, s, t, unit, points)
    type(bordered_layout), intent(in) :: f !< the layout
    real(dp), intent(in) :: s(f%ld, *), t(f%ld, *) !< the pencil, in Schur form
    real(dp), intent(in) :: unit !< the typical modulus of an eigenvalue
    real(dp), intent(out) :: points(3, f%n) !< one for each state

    real(dp) :: re, im, beta, other_re, other_beta, length
    integer :: k, i, width

    k = 1
    do while (k <= f%n)
      i = f%p + k
      width = block_size(f, s, k)
      re = s(i, i)
      im = zero
      beta = one
      if (f%standard) then
        if (width == 2) im = sqrt(abs(s(i + 1, i)))*sqrt(abs(s(i, i + 1)))
      else if (width == 2) then
        call dlag2(s(i, i), f%ld, t(i, i), f%ld, safe_minimum, beta, other_beta, re, other_re, im)
      else
        beta = t(i, i)
      end if
      length = max(hypot(hypot(re, im), beta*unit), safe_minimum)
      re = re/length
      im = im/length
      beta = beta*unit/length
      do i = k, k + width - 1
        points(1, i) = re*beta
        points(2, i) = abs(im*beta)
        points(3, i) = re*re + im*im
      end do
      k = k + width
    end do
  end subroutine eigenvalue_points

  !> An eigenvalue is cleared if its left eigenvector y has ‖yᴴ·B‖/‖y‖ well above both the tolerance and the error of y,
  !> which is about ε times the eigenvalue's condition number over its distance to the next; likewise on the right with C.
  subroutine find_suspects(f, s, t, points, tolerances, suspect)
    type(bordered_layout), intent(in) :: f !< the layout
    real(dp), intent(in) :: s(f%ld, *), t(f%ld, *) !< the pencil, in Schur form
    real(dp), intent(in) :: points(3, f%n) !< from `eigenvalue_points`
    real(dp), intent(in) :: tolerances(2) !< absolute, for B and C
    logical, intent(out) :: suspect(f%n, 2) !< may be uncontrollable; may be unobservable

    real(dp), parameter :: safety = 1000.0_dp
    real(dp), allocatable :: left(:, :), right(:, :), inputs(:, :), outputs(:, :), work(:)
    real(dp) :: norms(2), lengths(2), coupling(2), error
    logical :: unused(1)
    integer :: n, i, k, width, found, info

    n = f%n
    i = f%p + 1
    allocate (left(n, n), right(n, n), inputs(max(1, f%m), n), outputs(max(1, f%p), n), work(6*n))
    if (f%standard) then
      call dtrevc3('B', 'A', unused, n, s(i, i), f%ld, left, n, right, n, n, found, work, size(work), info)
    else
      call dtgevc('B', 'A', unused, n, s(i, i), f%ld, t(i, i), f%ld, left, n, right, n, n, found, work, info)
    end if
    suspect = .true.
    if (info /= 0) return
    norms = zero
    do k = 1, n
      if (f%m > 0) norms(1) = hypot(norms(1), dnrm2(f%m, s(f%p + k, i + n), f%ld))
      norms(2) = hypot(norms(2), dnrm2(f%p, s(1, f%p + k), 1))
    end do
    if (f%m > 0) call dgemm('T', 'N', f%m, n, n, one, s(i, i + n), f%ld, left, n, zero, inputs, f%m)
    if (f%p > 0) call dgemm('N', 'N', f%p, n, n, one, s(1, i), f%ld, right, n, zero, outputs, f%p)

    k = 1
    do while (k <= n)
      width = block_size(f, s, k)
      lengths(1) = dnrm2(n*width, left(1, k), 1)
      lengths(2) = dnrm2(n*width, right(1, k), 1)
      coupling(1) = dnrm2(f%m*width, inputs(1, k), 1)/lengths(1)
      coupling(2) = dnrm2(f%p*width, outputs(1, k), 1)/lengths(2)
      ! The two vectors overlap only in the eigenvalue's own block, so their parts there measure its condition.
      error = eps/max(safe_minimum, own_part(left)/lengths(1)*own_part(right)/lengths(2)*distance_to_next())
      do i = 1, 2
        suspect(k:k + width - 1, i) = .not. coupling(i) > 10*tolerances(i) + min(one, safety*error)*norms(i)
      end do
      k = k + width
    end do

  contains

    real(dp) function own_part(vectors)
      real(dp), intent(in) :: vectors(n, n) !< the left or the right eigenvectors

      own_part = sqrt(sum(vectors(k:k + width - 1, k:k + width - 1)**2))
    end function own_part

    real(dp) function distance_to_next()
      integer :: j

      distance_to_next = one
      if (width == 2) distance_to_next = (2*points(2, k))**2
      do j = 1, n
        if (j < k .or. j >= k + width) distance_to_next = min(distance_to_next, squared_distance(points(:, j), points(:, k)))
      end do
      distance_to_next = sqrt(distance_to_next)
    end function distance_to_next

  end subroutine find_suspects

  pure real(dp) function squared_distance(x, y)
    real(dp), intent(in) :: x(3), y(3) !< two points

    squared_distance = (x(1) - y(1))**2 + (x(2) - y(2))**2 + (x(3) - y(3))**2
  end function squared_distance

  !> Points belong together if a path of steps no longer than `radius` joins them.
  subroutine label_clusters(n, points, radius, labels, clusters)
    integer, intent(in) :: n !< the number of points
    real(dp), intent(in) :: points(3, n), radius !< from `eigenvalue_points`, and the longest step
    integer, intent(out) :: labels(n), clusters !< each point's cluster, numbered from the last point up, and their number

    integer :: queue(n), seed, head, tail, j

    labels = 0
    clusters = 0
    do seed = n, 1, -1
      if (labels(seed) /= 0) cycle
      clusters = clusters + 1
      labels(seed) = clusters
      queue(1) = seed
      tail = 1
      do head = 1, n
        if (head > tail) exit
        do j = 1, seed - 1
          if (labels(j) /= 0) cycle
          if (squared_distance(points(:, j), points(:, queue(head))) > radius*radius) cycle
          labels(j) = clusters
          tail = tail + 1
          queue(tail) = j
        end do
      end do
    end do
  end subroutine label_clusters

end module mode_screening
