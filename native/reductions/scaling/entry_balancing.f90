!> Scaling exponents that bring the entries of a list close to 1. The notation is that of `entry_runs`.
!>
!> An entry is multiplied by base**(x(row) + x(column)), and one of t also by base**x(last). Line 0 is a row or column that is
!> not scaled. `fit_logarithms` gives the same scaled entries in whatever units the list comes.
module entry_balancing
  use entry_runs, only: entry_list, add_neighbours, add_weighted, to_columns, to_rows
  use lapack, only: daxpy, ddot
  use numeric_constants, only: dp, zero, one, half
  implicit none
  private
  public :: fit_logarithms, fit_as_ward

contains

  !> Minimizes the sum of the squared logarithms of the scaled entries (Ward 1981), by preconditioned conjugate gradients.
  subroutine fit_logarithms(list, runs, logs, x)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: logs(*) !< the logarithms of the entries' moduli
    real(dp), intent(out) :: x(0:list%last) !< the exponents, to the base of `logs`

    real(dp), parameter :: accuracy = 1.0e-4_dp
    real(dp), dimension(0:list%last) :: counts, timed, weight, residual, gradient, direction, image
    real(dp) :: energy, previous, curvature
    integer :: iteration

    call normal_equations(list, runs, logs, counts, timed, residual)
    weight = one/max(counts, one)
    weight(0) = zero

    x = zero
    direction = zero
    previous = one
    do iteration = 1, 2*list%last + 10
      gradient = weight*residual
      if (all(abs(gradient) <= accuracy)) exit
      energy = ddot(list%last + 1, gradient, 1, residual, 1)
      direction = gradient + (energy/previous)*direction
      previous = energy
      call apply_normal_matrix(list, runs, counts, timed, direction, image)
      curvature = ddot(list%last + 1, direction, 1, image, 1)
      if (curvature <= zero) exit
      call daxpy(list%last + 1, energy/curvature, direction, 1, x, 1)
      call daxpy(list%last + 1, -energy/curvature, image, 1, residual, 1)
    end do
  end subroutine fit_logarithms

  !> The same iteration with the preconditioner and the stopping rule of Ward's paper, which SLICOT's results rest on. The
  !> preconditioner is the pseudo-inverse of the normal matrix of two full square matrices, so the row and the column
  !> exponents keep equal sums. It stops when no exponent moves by half a unit.
  subroutine fit_as_ward(list, runs, logs, l, n, x)
    type(entry_list), intent(in) :: list !< the sizes; the lines are l rows, n columns and time, which scales nothing
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: logs(*) !< the logarithms of the entries' moduli
    integer, intent(in) :: l, n !< the numbers of rows and columns
    real(dp), intent(out) :: x(0:l + n + 1) !< the exponents, to the base of `logs`

    real(dp), parameter :: exhausted = 1.0e-12_dp
    real(dp), dimension(0:l + n + 1) :: residual, gradient, direction, image, counts, timed
    real(dp) :: share, of_rows, of_columns, energy, previous, first, curvature
    integer :: iteration

    call normal_equations(list, runs, logs, counts, timed, residual)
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
      call apply_normal_matrix(list, runs, counts, timed, direction, image)
      curvature = sum(direction*image)
      if (curvature <= exhausted*sum(direction**2)) exit
      x = x + (energy/curvature)*direction
      if (all(abs((energy/curvature)*direction) < half)) exit
      residual = residual - (energy/curvature)*image
    end do
  end subroutine fit_as_ward

  !> The diagonal, the last column and the right side of the normal equations.
  subroutine normal_equations(list, runs, logs, counts, timed, residual)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: logs(*) !< the logarithms of the entries' moduli
    real(dp), dimension(0:list%last), intent(out) :: counts, timed !< how many entries each line has in all, and in t
    real(dp), intent(out) :: residual(0:list%last) !< the right side

    real(dp) :: ones(0:list%last)

    ones = one
    timed = zero
    call add_neighbours(runs, list%untimed + 1, list%runs, list%last, ones, timed)
    counts = timed
    call add_neighbours(runs, 1, list%untimed, list%last, ones, counts)
    counts(list%last) = half*sum(timed)
    residual = zero
    call add_weighted(to_columns, runs, list%untimed + 1, list%runs, logs, ones, residual)
    residual(list%last) = sum(residual)
    call add_weighted(to_columns, runs, 1, list%untimed, logs, ones, residual)
    call add_weighted(to_rows, runs, 1, list%runs, logs, ones, residual)
    residual = -residual
  end subroutine normal_equations

  subroutine apply_normal_matrix(list, runs, counts, timed, x, image)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), dimension(0:list%last), intent(in) :: counts, timed !< from `normal_equations`
    real(dp), intent(in) :: x(0:list%last) !< exponents, with x(0) = 0
    real(dp), intent(out) :: image(0:list%last) !< the product

    image = counts*x + timed*x(list%last)
    image(list%last) = image(list%last) + ddot(list%last, timed, 1, x, 1)
    call add_neighbours(runs, 1, list%runs, list%last, x, image)
  end subroutine apply_normal_matrix

end module entry_balancing
