!> Moves towards the minimum of Σ (s²/2 − w·log s) over the scaled entries s, where the squares of each row and column
!> add up to its weights w (the iteration of Sinkhorn and Knopp 1967). There a tiny entry pulls no harder than any other,
!> whereas it dominates a sum of squared logarithms. The minimum exists for every pattern of zeros.
!> The notation is that of `entry_runs`.
module square_equalization
  use entry_runs, only: entry_list, add_neighbours, add_weighted, to_columns, to_rows, scale_entries
  use lapack, only: ddot
  use numeric_constants, only: dp, zero, one, half
  implicit none
  private
  public :: equalize_squares, scale_by_logarithms

contains

  subroutine scale_by_logarithms(list, runs, values, x, scaled)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: values(list%entries) !< the moduli
    real(dp), intent(in) :: x(list%last) !< the natural logarithm of each line's factor
    real(dp), intent(out) :: scaled(list%entries) !< the scaled moduli

    real(dp), parameter :: widest = 700.0_dp
    real(dp) :: factor(list%last)

    factor = exp(max(-widest, min(widest, x)))
    scaled = values
    call scale_entries(list, runs, factor, scaled)
  end subroutine scale_by_logarithms

  subroutine equalize_squares(list, runs, values, fixed_time, x)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: values(*) !< the moduli
    logical, intent(in) :: fixed_time !< the unit of time stays as it is
    real(dp), intent(inout) :: x(0:list%last) !< natural logarithms of the factors: a first guess, and the result

    integer, parameter :: most_sweeps = 60
    real(dp), parameter :: settled = 1.05_dp, widest = exp(100.0_dp)
    real(dp), allocatable :: squares(:)
    real(dp), dimension(0:list%last) :: targets, factor, mass, timed
    real(dp) :: in_time
    integer :: last, sweep
    logical :: is_settled

    last = list%last
    allocate (squares(list%entries))
    call scale_by_logarithms(list, runs, values, x(1), squares)
    squares(:) = max(one/widest, min(widest, squares))**2
    call find_weights(1, list%untimed, targets)
    call find_weights(list%untimed + 1, list%runs, timed)
    targets = targets + timed
    targets(last) = half*sum(timed)

    factor = one
    do sweep = 1, most_sweeps
      is_settled = .true.
      mass = zero
      timed = zero
      call add_weighted(to_rows, runs, 1, list%untimed, squares, factor, mass)
      call add_weighted(to_rows, runs, list%untimed + 1, list%runs, squares, factor, timed)
      call equalize_lines(1, list%rows)
      call add_weighted(to_columns, runs, 1, list%untimed, squares, factor, mass)
      call add_weighted(to_columns, runs, list%untimed + 1, list%runs, squares, factor, timed)
      call equalize_lines(list%rows + 1, last - 1)
      in_time = ddot(list%cols, timed(list%rows + 1), 1, factor(list%rows + 1), 1)
      if (in_time > zero .and. .not. fixed_time) factor(last) = targets(last)/in_time
      if (is_settled) exit
    end do
    x = x + half*log(factor)

  contains

    !> The weights of one matrix add up to about 1 in each row and column, so that a full block does not outweigh the rest.
    subroutine find_weights(first, final, weights)
      integer, intent(in) :: first, final !< its runs
      real(dp), intent(out) :: weights(0:last) !< the sum for each line

      real(dp) :: share(0:last)

      share = one
      weights = zero
      call add_neighbours(runs, first, final, last, share, weights)
      share = merge(one/sqrt(max(weights, one)), zero, weights > zero)
      weights = zero
      call add_neighbours(runs, first, final, last, share, weights)
      weights = weights*share
    end subroutine find_weights

    !> Gives every row, or every column, its sum of squares.
    subroutine equalize_lines(first, final)
      integer, intent(in) :: first, final !< the lines

      real(dp) :: total, wanted
      integer :: k

      do k = first, final
        total = mass(k) + timed(k)*factor(last)
        if (total <= zero) cycle
        wanted = targets(k)/total
        if (wanted >= settled*factor(k) .or. factor(k) >= settled*wanted) is_settled = .false.
        factor(k) = wanted
      end do
    end subroutine equalize_lines

  end subroutine equalize_squares

end module square_equalization
