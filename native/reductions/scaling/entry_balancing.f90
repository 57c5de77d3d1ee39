!> Scaling exponents that bring the entries of a sparse list close to 1.
!>
!> Entry k is multiplied by base**(x(row(k)) + x(column(k))), and the entries after the first `untimed` also by base**x(last),
!> which stands for the unit of time. Index 0 is a row or column that is not scaled. `fit_logarithms` and `equalize_squares` give
!> the same scaled entries in whatever units the list comes.
module entry_balancing
  use numeric_constants, only: dp, zero, one, half
  implicit none
  private
  public :: fit_logarithms, fit_as_ward, equalize_squares

contains

  !> Minimizes the sum of the squared logarithms of the scaled entries (Ward 1981), by preconditioned conjugate gradients.
  subroutine fit_logarithms(entries, untimed, row, column, logs, last, x)
    integer, intent(in) :: entries, untimed !< how many entries there are, and how many of them time does not scale
    integer, intent(in) :: row(entries), column(entries) !< the unknowns that scale each entry
    real(dp), intent(in) :: logs(entries) !< the logarithms of their moduli
    integer, intent(in) :: last !< the number of unknowns
    real(dp), intent(out) :: x(0:last) !< the exponents, to the base of `logs`

    real(dp), parameter :: accuracy = 1.0e-4_dp
    real(dp) :: weight(0:last), residual(0:last), direction(0:last), image(0:last), energy, previous, curvature
    integer :: iteration

    call count_entries(entries, untimed, row, column, last, weight)
    weight = one/max(weight, one)
    weight(0) = zero
    call steepest_descent(entries, untimed, row, column, logs, last, residual)

    x = zero
    direction = zero
    previous = one
    do iteration = 1, 2*last + 10
      if (all(abs(weight*residual) <= accuracy)) exit
      energy = sum(weight*residual*residual)
      direction = weight*residual + (energy/previous)*direction
      previous = energy
      call apply_normal_matrix(entries, untimed, row, column, last, direction, image)
      curvature = sum(direction*image)
      if (curvature <= zero) exit
      x = x + (energy/curvature)*direction
      residual = residual - (energy/curvature)*image
    end do
  end subroutine fit_logarithms

  !> The same iteration with the preconditioner and the stopping rule of Ward's paper, which SLICOT's results rest on. The
  !> preconditioner is the pseudo-inverse of the normal matrix of two full square matrices, so the row and the column
  !> exponents keep equal sums. It stops when no exponent moves by half a unit.
  subroutine fit_as_ward(entries, row, column, logs, l, n, x)
    integer, intent(in) :: entries, row(entries), column(entries) !< the list; the unknowns are l rows and then n columns
    real(dp), intent(in) :: logs(entries) !< the logarithms of the entries' moduli
    integer, intent(in) :: l, n !< the numbers of rows and columns
    real(dp), intent(out) :: x(0:l + n + 1) !< the exponents, to the base of `logs`

    real(dp), parameter :: exhausted = 1.0e-12_dp
    real(dp), dimension(0:l + n + 1) :: residual, gradient, direction, image
    real(dp) :: share, of_rows, of_columns, energy, previous, first, curvature
    integer :: iteration

    call steepest_descent(entries, entries, row, column, logs, l + n + 1, residual)
    share = one/(l + n)
    first = share*sum(residual(1:)**2)
    x = zero
    direction = zero
    gradient = zero
    previous = one
    do iteration = 1, max(l, n) + 2
      of_rows = sum(residual(1:l))
      of_columns = sum(residual(l + 1:))
      gradient(1:l) = share*(residual(1:l) + half*share*(of_columns - 3*of_rows))
      gradient(l + 1:l + n) = share*(residual(l + 1:l + n) + half*share*(of_rows - 3*of_columns))
      energy = sum(gradient*residual)
      ! A step from nothing but rounding errors would have any length.
      if (abs(energy) <= exhausted*first) exit
      direction = gradient + (energy/previous)*direction
      previous = energy
      call apply_normal_matrix(entries, entries, row, column, l + n + 1, direction, image)
      curvature = sum(direction*image)
      if (curvature <= exhausted*sum(direction**2)) exit
      x = x + (energy/curvature)*direction
      if (all(abs((energy/curvature)*direction) < half)) exit
      residual = residual - (energy/curvature)*image
    end do
  end subroutine fit_as_ward

  !> The right-hand side of the normal equations.
  subroutine steepest_descent(entries, untimed, row, column, logs, last, residual)
    integer, intent(in) :: entries, untimed, row(entries), column(entries), last !< as in `fit_logarithms`
    real(dp), intent(in) :: logs(entries) !< likewise
    real(dp), intent(out) :: residual(0:last) !< for each unknown

    integer :: k

    residual = zero
    do k = 1, entries
      residual(row(k)) = residual(row(k)) - logs(k)
      residual(column(k)) = residual(column(k)) - logs(k)
    end do
    residual(last) = residual(last) - sum(logs(untimed + 1:))
  end subroutine steepest_descent

  subroutine apply_normal_matrix(entries, untimed, row, column, last, x, image)
    integer, intent(in) :: entries, untimed, row(entries), column(entries), last !< as in `fit_logarithms`
    real(dp), intent(in) :: x(0:last) !< exponents, with x(0) = 0
    real(dp), intent(out) :: image(0:last) !< the product

    real(dp) :: term
    integer :: k

    image = zero
    do k = 1, entries
      term = x(row(k)) + x(column(k))
      if (k > untimed) then
        term = term + x(last)
        image(last) = image(last) + term
      end if
      image(row(k)) = image(row(k)) + term
      image(column(k)) = image(column(k)) + term
    end do
  end subroutine apply_normal_matrix

  !> Moves towards the minimum of Σ (s²/2 − w·log s) over the scaled entries s, where the squares of each row and column
  !> add up to its weights w (the iteration of Sinkhorn and Knopp 1967). There a tiny entry pulls no harder than any other,
  !> whereas it dominates a sum of squared logarithms. The minimum exists for every pattern of zeros.
  subroutine equalize_squares(entries, untimed, row, column, logs, last, fixed_time, x)
    integer, intent(in) :: entries, untimed !< how many entries there are, and how many of them time does not scale
    integer, intent(in) :: row(entries), column(entries) !< the unknowns that scale each entry; none is 0
    real(dp), intent(in) :: logs(entries) !< the natural logarithms of their moduli
    integer, intent(in) :: last !< the number of unknowns
    logical, intent(in) :: fixed_time !< x(last) stays as it is
    real(dp), intent(inout) :: x(0:last) !< natural logarithms of the factors: a first guess, and the result

    integer, parameter :: most_sweeps = 60
    real(dp), parameter :: settled = 1.05_dp, widest_log = 100.0_dp
    real(dp), allocatable :: squares(:)
    real(dp) :: targets(0:last), factor(0:last), change, mass
    integer :: k, sweep

    allocate (squares(entries))
    do k = 1, entries
      squares(k) = logs(k) + x(row(k)) + x(column(k))
      if (k > untimed) squares(k) = squares(k) + x(last)
      squares(k) = exp(2*max(-widest_log, min(widest_log, squares(k))))
    end do
    targets = zero
    call add_weights(1, untimed)
    call add_weights(untimed + 1, entries)

    factor = one
    do sweep = 1, most_sweeps
      change = one
      call equalize_lines(entries, untimed, row, column, squares, last, targets, factor, change)
      call equalize_lines(entries, untimed, column, row, squares, last, targets, factor, change)
      mass = zero
      do k = untimed + 1, entries
        mass = mass + squares(k)*factor(row(k))*factor(column(k))
      end do
      if (mass > zero .and. .not. fixed_time) factor(last) = targets(last)/mass
      if (change < settled) exit
    end do
    do k = 1, last
      x(k) = x(k) + half*log(factor(k))
    end do

  contains

    !> The weights of one matrix add up to about 1 in each row and column, so that a full block does not outweigh the rest.
    subroutine add_weights(first, final)
      integer, intent(in) :: first, final !< its part of the list

      real(dp) :: share(0:last), weight

      call count_entries(final - first + 1, final - first + 1, row(first:final), column(first:final), last, share)
      share = one/sqrt(max(share, one))
      do k = first, final
        weight = share(row(k))*share(column(k))
        targets(row(k)) = targets(row(k)) + weight
        targets(column(k)) = targets(column(k)) + weight
        if (k > untimed) targets(last) = targets(last) + weight
      end do
    end subroutine add_weights

  end subroutine equalize_squares

  !> Gives every row, or every column, its sum of squares.
  subroutine equalize_lines(entries, untimed, line, across, squares, last, targets, factor, change)
    integer, intent(in) :: entries, untimed, last !< as in `equalize_squares`
    integer, intent(in) :: line(entries), across(entries) !< the unknowns that are set, and those that are held
    real(dp), intent(in) :: squares(entries), targets(0:last) !< the squared entries, and the sum for each unknown
    real(dp), intent(inout) :: factor(0:last) !< the factors of the squares
    real(dp), intent(inout) :: change !< raised to the largest ratio of an old and a new factor

    real(dp) :: mass(0:last), ratio
    integer :: k

    mass = zero
    do k = 1, untimed
      mass(line(k)) = mass(line(k)) + squares(k)*factor(across(k))
    end do
    do k = untimed + 1, entries
      mass(line(k)) = mass(line(k)) + squares(k)*factor(across(k))*factor(last)
    end do
    do k = 1, last
      if (mass(k) <= zero) cycle
      ratio = targets(k)/(mass(k)*factor(k))
      factor(k) = factor(k)*ratio
      change = max(change, ratio, one/ratio)
    end do
  end subroutine equalize_lines

  subroutine count_entries(entries, untimed, row, column, last, counts)
    integer, intent(in) :: entries, untimed, row(entries), column(entries), last !< as in `fit_logarithms`
    real(dp), intent(out) :: counts(0:last) !< how many entries each unknown scales

    integer :: k

    counts = zero
    do k = 1, entries
      counts(row(k)) = counts(row(k)) + one
      counts(column(k)) = counts(column(k)) + one
    end do
    counts(last) = counts(last) + (entries - untimed)
  end subroutine count_entries

end module entry_balancing
