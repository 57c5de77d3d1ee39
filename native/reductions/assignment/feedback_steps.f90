!> One step of the Schur method: a change of input u = F·x + W·v in which F sees only the last one or two active states.
!> The system is stored as in `schur_systems`; the first m columns of [D; B] belong to u.
module feedback_steps
  use elementary_gains, only: least_gain, mirroring_gain
  use lapack, only: dgemm, dgesvd, dlasv2
  use numeric_constants, only: dp, one, zero
  use pole_targets, only: inner_factor, take_infinite_target, take_real_target, take_two_targets, target_rule
  use schur_systems, only: standardize_block, system_shape
  implicit none
  private
  public :: input_directions, rescale_states, move_finite_block, move_infinite_eigenvalue

contains

  !> The singular value decomposition of rows j to j + k − 1 of B: left·diag(sigma)·vᵀ, with zeros where m < k.
  subroutine input_directions(f, s, m, j, k, left, sigma, v)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(in) :: s(1 - f%p:f%n, f%columns) !< [C D; A B]
    integer, intent(in) :: m, j, k !< the inputs; the first row, and the number of rows
    real(dp), intent(out) :: left(2) !< the first left singular vector; the second follows by a quarter turn
    real(dp), intent(out) :: sigma(2) !< the singular values
    real(dp), intent(out) :: v(m, 2) !< the right singular vectors

    integer :: i, info
    real(dp) :: columns(m, 2), ut(2, 2), work(m + 16)

    sigma = zero
    v = zero
    left = zero
    if (m == 0) return
    do i = 1, k
      columns(:, i) = s(j + i - 1, f%n + 1:f%n + m)
    end do
    ut = zero
    call dgesvd('S', 'S', m, k, columns, m, sigma, v, m, ut, 2, work, size(work), info)
    left = ut(1, :)
    if (ut(1, 1)*ut(2, 2) < ut(1, 2)*ut(2, 1)) v(:, 2) = -v(:, 2)
  end subroutine input_directions

  !> Changes the unit of the last k active states by a power of two, which multiplies their rows of B by 2**power.
  !> Nothing else in those rows grows, and the gain that they need shrinks by as much.
  subroutine rescale_states(f, s, e, j, k, power)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: j, k !< the first state, and the number of states
    integer, intent(in) :: power !< the exponent

    integer :: last
    real(dp) :: factor

    last = j + k - 1
    factor = scale(one, power)
    s(j:last, last + 1:) = s(j:last, last + 1:)*factor
    s(:j - 1, j:last) = s(:j - 1, j:last)/factor
    if (f%standard) return
    e(j:last, last + 1:f%n) = e(j:last, last + 1:f%n)*factor
    e(:j - 1, j:last) = e(:j - 1, j:last)/factor
  end subroutine rescale_states

  !> Applies F = v·gain to the states j to j + k − 1, and then W = I − v·vᵀ + v·w·vᵀ if there is a w.
  subroutine change_input(f, s, m, j, k, v, gain, w)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns) !< [C D; A B]
    integer, intent(in) :: m, j, k !< the inputs; the first state, and the number of states
    real(dp), intent(in) :: v(m, 2) !< orthonormal or zero columns
    real(dp), intent(in) :: gain(2, 2) !< its leading k×k part counts
    real(dp), intent(in), optional :: w(2, 2) !< symmetric

    integer :: rows, ld
    real(dp) :: bv(f%p + j + k - 1, 2), vw(m, 2)

    rows = f%p + j + k - 1
    ld = f%p + f%n
    call dgemm('N', 'N', rows, k, m, one, s(1 - f%p, f%n + 1), ld, v, m, zero, bv, rows)
    call dgemm('N', 'N', rows, k, k, one, bv, rows, gain, 2, one, s(1 - f%p, j), ld)
    if (.not. present(w)) return
    ! In two steps, since w − I would round a small w away.
    call dgemm('N', 'N', m, k, k, one, v, m, w, 2, zero, vw, m)
    call dgemm('N', 'T', rows, m, k, -one, bv, rows, v, m, one, s(1 - f%p, f%n + 1), ld)
    call dgemm('N', 'T', rows, m, k, one, bv, rows, vw, m, one, s(1 - f%p, f%n + 1), ld)
  end subroutine change_input

  !> The standard pair (a, diag(sigma)) of the block at j, whose rows of B are diag(sigma)·vᵀ. Its states are `right`ᵀ·x.
  subroutine standard_pair(f, s, e, m, j, k, sigma, v, a, right)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(in) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: m, j, k !< the inputs; the first state, and the number of states
    real(dp), intent(inout) :: sigma(2), v(m, 2) !< those of B, and then those of E⁻¹·B
    real(dp), intent(out) :: a(2, 2) !< the block of E⁻¹·A
    real(dp), intent(out) :: right(2, 2) !< orthogonal

    real(dp) :: b(3), turned(2, 2), sine, cosine, first(m)

    a = zero
    a(1:k, 1:k) = s(j:j + k - 1, j:j + k - 1)
    right = zero
    right(1, 1) = one
    right(2, 2) = one
    if (f%standard) return
    if (k == 2) then
      a(2, :) = a(2, :)/e(j + 1, j + 1)
      a(1, :) = a(1, :) - e(j, j + 1)*a(2, :)
    end if
    a(1, :) = a(1, :)/e(j, j)
    sigma(1) = sigma(1)/e(j, j)
    if (sigma(2) > zero) then
      b(1) = sigma(1)
      b(3) = sigma(2)/e(j + 1, j + 1)
      b(2) = -e(j, j + 1)*b(3)/e(j, j)
      call dlasv2(b(1), b(2), b(3), sigma(2), sigma(1), sine, cosine, right(2, 1), right(1, 1))
      right(1, 2) = -right(2, 1)
      right(2, 2) = right(1, 1)
      first = v(:, 1)
      v(:, 1) = cosine*first + sine*v(:, 2)
      v(:, 2) = sign(one, sigma(2))*(cosine*v(:, 2) - sine*first)
      call dgemm('N', 'N', 2, 2, 2, one, a, 2, right, 2, zero, turned, 2)
      call dgemm('T', 'N', 2, 2, 2, one, right, 2, turned, 2, zero, a, 2)
    end if
    v(:, 1) = sign(one, sigma(1))*v(:, 1)
    sigma = abs(sigma)
  end subroutine standard_pair

  !> Moves the eigenvalues of the controllable block at j, whose rows of B are diag(sigma)·vᵀ.
  subroutine move_finite_block(f, s, e, m, j, k, sigma, v, rule, wr, wi, gain_norm)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: m, j, k !< the inputs; the first state, and the number of states
    real(dp), intent(inout) :: sigma(2), v(m, 2) !< destroyed
    type(target_rule), intent(inout) :: rule !< where eigenvalues go
    real(dp), intent(inout) :: wr(rule%listed), wi(rule%listed) !< the list of targets
    real(dp), intent(out) :: gain_norm !< the Frobenius norm of F

    real(dp) :: a(2, 2), right(2, 2), g(2, 2), gain(2, 2), w(2, 2), centre, square

    call standard_pair(f, s, e, m, j, k, sigma, v, a, right)
    if (rule%policy == inner_factor) then
      call mirroring_gain(rule%discrete, k, a, sigma, g, w)
    else if (k == 1) then
      call take_real_target(rule, wr, wi, a(1, 1), centre)
      g = zero
      g(1, 1) = (centre - a(1, 1))/sigma(1)
    else
      call take_two_targets(rule, wr, wi, a, centre, square)
      call least_gain(a, sigma, centre, square, g)
    end if
    call dgemm('N', 'T', 2, 2, 2, one, g, 2, right, 2, zero, gain, 2)
    gain_norm = hypot(hypot(g(1, 1), g(1, 2)), hypot(g(2, 1), g(2, 2)))
    if (rule%policy == inner_factor .and. rule%discrete) then
      call change_input(f, s, m, j, k, v, gain, w)
    else
      call change_input(f, s, m, j, k, v, gain)
    end if
    if (k == 2) call standardize_block(f, s, e, j)
  end subroutine move_finite_block

  !> Replaces the infinite eigenvalue of equation j, 0 = α·x + σ·vᵀ·u, by a real one.
  !>
  !> u = −(α/σ)·v·x + (I − v·vᵀ)·ũ satisfies the equation whatever x is, so x is free to be a first-order lag of vᵀ·ũ. Its
  !> gain makes the factor 1/z for a target 0 in discrete time, and 1 at s = 0 in continuous time.
  subroutine move_infinite_eigenvalue(f, s, e, m, j, sigma, v, e_size, rule, wr, wi)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: m, j !< the inputs, and the state
    real(dp), intent(in) :: sigma, v(m, 2) !< its row of B
    real(dp), intent(in) :: e_size !< the size of the entries of E
    type(target_rule), intent(inout) :: rule !< where eigenvalues go
    real(dp), intent(inout) :: wr(rule%listed), wi(rule%listed) !< the list of targets

    real(dp) :: gain(2, 2), w(2, 2), wanted, lag, weight

    call take_infinite_target(rule, wr, wi, wanted)
    lag = merge(one, abs(wanted), rule%discrete .or. abs(wanted) <= zero)
    weight = min(e_size, abs(s(j, j))/lag)
    w = zero
    gain = zero
    gain(1, 1) = -s(j, j)/sigma
    call change_input(f, s, m, j, 1, v, gain, w)
    s(j, j + 1:f%n) = zero
    e(j, j + 1:f%n) = zero
    s(j, j) = weight*wanted
    e(j, j) = weight
    s(j, f%n + 1:f%n + m) = (weight*lag/gain(1, 1))*v(:, 1)
  end subroutine move_infinite_eigenvalue

end module feedback_steps
