!> The Schur method of eigenvalue assignment (Varga 1981, 1995), and with it the recursive coprime factorizations
!> (Varga 1998, 2017).
!>
!> Feedback from the last one or two states of a real Schur form changes only their eigenvalues. Each step moves those,
!> and exchanges their block to the top of the active part. A last block that the inputs do not reach leaves the active part
!> at the bottom. At the end the diagonal holds the assigned, the unchanged and the uncontrollable eigenvalues, in this order.
module schur_assignment
  use feedback_steps, only: input_directions, move_finite_block, move_infinite_eigenvalue, rescale_states
  use numeric_constants, only: dp, zero
  use pole_targets, only: count_targets, keep_rest, target_rule
  use rank_decisions, only: numerical_rank, rank_tolerance
  use schur_systems, only: block_size_ending_at, exchange_blocks, pass_infinite_eigenvalue, rotate_equations, system_shape
  implicit none
  private
  public :: assignment_limits, assignment_counts, assign_by_schur_method

  type :: assignment_limits
    type(rank_tolerance) :: a, b !< for the entries of A and B in the tests of controllability
    real(dp) :: gain !< a step with a larger gain is counted
    real(dp) :: b_size !< if positive, states are rescaled so that their rows of B have this size when they are fed back
    real(dp) :: e_size !< the size of the entries of E, for those that replace an infinite eigenvalue
  end type assignment_limits

  type :: assignment_counts
    integer :: assigned, uncontrollable !< eigenvalues
    integer :: large_gains !< steps
    logical :: failed !< two blocks could not be exchanged, or an entry has overflowed
  end type assignment_counts

contains

  subroutine assign_by_schur_method(f, s, e, m, infinite, rule, wr, wi, limits, counts)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system of `schur_systems`, then the closed loop
    integer, intent(in) :: m !< the first m columns of B are the inputs
    integer, intent(in) :: infinite !< this many last eigenvalues are infinite, with exact zeros on the diagonal of E
    type(target_rule), intent(inout) :: rule !< where eigenvalues go
    real(dp), intent(inout) :: wr(rule%listed), wi(rule%listed) !< the list of targets; those that were used come first
    type(assignment_limits), intent(in) :: limits !< the tolerances
    type(assignment_counts), intent(out) :: counts !< what was done

    integer :: first, last, left_infinite, pass, j, k, i, reals, pairs, rank, power
    real(dp) :: left(2), sigma(2), v(m, 2), coupling(1), gain_norm

    first = 1
    last = f%n
    left_infinite = infinite
    counts%large_gains = 0
    counts%failed = .false.
    ! A pass that only rearranges blocks is followed by one that shrinks the active part.
    do pass = 1, 2*f%n
      if (first > last .or. counts%failed) exit
      call count_targets(rule, wi, reals, pairs)
      k = block_size_ending_at(f, s, first, last)
      counts%failed = .not. all(abs(s(last - k + 1:last, last - k + 1:f%n + m)) <= huge(zero))
      if (counts%failed) exit
      call input_directions(f, s, m, last - k + 1, k, left, sigma, v)
      if (numerical_rank(1, sigma, limits%b) == 0) then
        s(last - k + 1:last, f%n + 1:f%n + m) = zero
        last = last - k
        left_infinite = max(0, left_infinite - 1)
        cycle
      end if

      if (left_infinite == 0) then
        if (k == 1 .and. last > first .and. pairs > 0 .and. (reals == 0 .or. (reals == 1 .and. mod(last - first, 2) == 1))) then
          ! A pair needs two eigenvalues. The last real target is saved for an eigenvalue that would be left over.
          if (block_size_ending_at(f, s, first, last - 1) == 2) then
            call exchange_blocks(f, s, e, last - 2, 2, 1, counts%failed)
            cycle
          end if
          k = 2
          call input_directions(f, s, m, last - 1, k, left, sigma, v)
        else if (k == 2 .and. pairs == 0 .and. reals == 1) then
          call lower_real_eigenvalue(f, s, e, first, last, counts%failed)
          if (block_size_ending_at(f, s, first, last) == 1 .or. counts%failed) cycle
        end if
        if (rule%policy == keep_rest .and. reals < k .and. (pairs == 0 .or. k == 1)) exit
      end if

      j = last - k + 1
      if (k == 2) then
        call rotate_equations(f, s, e, j, left(1), left(2))
        rank = numerical_rank(2, sigma, limits%b)
        if (rank < 2) then
          sigma(2) = zero
          coupling = abs(s(last, j))
          if (numerical_rank(1, coupling, limits%a) == 0) then
            s(last, j) = zero
            s(last, f%n + 1:f%n + m) = zero
            last = j
            cycle
          end if
        end if
      else
        v(:, 1) = left(1)*v(:, 1)
      end if
      if (limits%b_size > zero) then
        power = max(-1000, min(exponent(limits%b_size) - exponent(sigma(1)), 1000))
        call rescale_states(f, s, e, j, k, power)
        sigma(1) = scale(sigma(1), power)
        sigma(2) = scale(sigma(2), power)
      end if

      if (left_infinite > 0) then
        call move_infinite_eigenvalue(f, s, e, m, j, sigma(1), v, limits%e_size, rule, wr, wi)
        left_infinite = left_infinite - 1
        do i = 1, left_infinite
          j = j - 1
          call pass_infinite_eigenvalue(f, s, e, j)
        end do
      else
        call move_finite_block(f, s, e, m, j, k, sigma, v, rule, wr, wi, gain_norm)
        if (gain_norm > limits%gain) counts%large_gains = counts%large_gains + 1
      end if
      do while (j > first .and. .not. counts%failed)
        i = block_size_ending_at(f, s, first, j - 1)
        j = j - i
        call exchange_blocks(f, s, e, j, i, k, counts%failed)
      end do
      first = first + k
    end do
    counts%assigned = first - 1
    counts%uncontrollable = f%n - last
  end subroutine assign_by_schur_method

  !> Moves the lowest real eigenvalue of the active part, if there is one, to its end.
  subroutine lower_real_eigenvalue(f, s, e, first, last, failed)
    type(system_shape), intent(in) :: f !< the sizes
    real(dp), intent(inout) :: s(1 - f%p:f%n, f%columns), e(1 - f%p:f%n, *) !< the system
    integer, intent(in) :: first, last !< the active part
    logical, intent(out) :: failed !< two blocks could not be exchanged

    integer :: j

    failed = .false.
    j = last
    do while (block_size_ending_at(f, s, first, j) == 2)
      j = j - 2
    end do
    if (j < first) return
    do while (j < last .and. .not. failed)
      call exchange_blocks(f, s, e, j, 1, 2, failed)
      j = j + 2
    end do
  end subroutine lower_real_eigenvalue

end module schur_assignment
