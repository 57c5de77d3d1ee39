!> Exchanges the two diagonal blocks of a pencil S − λT of order 2 to 4 in generalized real Schur form.
!>
!> The direct method (Kågström and Poromaa 1996) with Newton's refinement of the deflating subspaces (Camps, Mastronardi,
!> Vandebril and Van Dooren 2019), which brings about the swaps of graded blocks that the direct method alone has to refuse.
module pencil_swaps
  use lapack, only: dlagv2, dlartg
  use numeric_constants, only: dp, eps, one, zero
  implicit none
  private
  public :: swap_window, swap_real_pair

  integer, parameter :: max_refinements = 4
  real(dp), parameter :: accepted = 20*eps !< the largest block that may be dropped, relative to the norm of its matrix

contains

  !> S := qᵀ·S·z and T := qᵀ·T·z, again in standard form. After a failure they are of no use.
  subroutine swap_window(upper, lower, s, t, q, z, failed)
    integer, intent(in) :: upper, lower !< the orders of the two blocks on entry
    real(dp), intent(inout) :: s(4, 4), t(4, 4) !< zero outside the window
    real(dp), intent(out) :: q(4, 4), z(4, 4) !< orthogonal
    logical, intent(out) :: failed !< no backward stable exchange was found

    integer :: i, k, step
    real(dp) :: s_unit, t_unit, s_bound, t_bound, left(4, 2), right(4, 2)

    k = upper + lower
    q = zero
    do i = 1, 4
      q(i, i) = one
    end do
    z = q
    if (k == 2) then
      call swap_real_pair(s, 4, t, 4, q, z, failed)
      return
    end if
    s_unit = unit_of(s)
    t_unit = unit_of(t)
    s = s*(one/s_unit)
    t = t*(one/t_unit)
    s_bound = accepted**2*sum(s**2)
    t_bound = accepted**2*sum(t**2)

    do step = 0, max_refinements
      if (step == 0) then
        call deflating_subspaces(s, t, 1, upper, upper + 1, lower, left, right)
      else
        call deflating_subspaces(s, t, lower + 1, upper, 1, lower, left, right)
      end if
      call turn_to(k, lower, left, right, s, t, q, z)
      failed = .not. (dropped_squares(s, lower) <= s_bound .and. dropped_squares(t, lower) <= t_bound)
      if (.not. failed) exit
    end do
    if (failed) return

    do i = 1, lower
      s(3:4, i) = zero
      t(3:4, i) = zero
    end do
    if (lower == 1) s(2, 1) = zero
    if (lower == 1) t(2, 1) = zero
    if (lower == 2) call standardize(1, s, t, q, z)
    if (upper == 2) call standardize(lower + 1, s, t, q, z)
    s = s*s_unit
    t = t*t_unit
  end subroutine swap_window

  !> The sum of the squares below the first block.
  pure real(dp) function dropped_squares(x, lower)
    real(dp), intent(in) :: x(4, 4) !< S or T
    integer, intent(in) :: lower !< the order of that block

    dropped_squares = merge(x(2, 1)**2, x(3, 2)**2 + x(4, 2)**2, lower == 1) + x(3, 1)**2 + x(4, 1)**2
  end function dropped_squares

  !> A power of two near the largest entry.
  pure function unit_of(x) result(unit)
    real(dp), intent(in) :: x(4, 4) !< any matrix
    real(dp) :: unit

    real(dp) :: rows(4)

    rows = max(abs(x(:, 1)), abs(x(:, 2)), abs(x(:, 3)), abs(x(:, 4)))
    unit = unit_near(max(rows(1), rows(2), rows(3), rows(4)))
  end function unit_of

  !> A power of two near a modulus, whose reciprocal is finite.
  pure real(dp) function unit_near(modulus)
    real(dp), intent(in) :: modulus !< not negative

    unit_near = scale(one, max(exponent(modulus) - 1, minexponent(one)))
  end function unit_near

  !> Exchanges two real eigenvalues in place. The states turn to the eigenvector of the second, and the equations to its
  !> image under whichever of S and T loses less.
  subroutine swap_real_pair(s, lds, t, ldt, q, z, failed)
    integer, intent(in) :: lds, ldt !< the leading dimensions
    real(dp), intent(inout) :: s(lds, 2), t(ldt, 2) !< triangular, of order 2; unchanged after a failure
    real(dp), intent(inout) :: q(4, 4), z(4, 4) !< take the rotations in their leading parts
    logical, intent(out) :: failed !< the exchange would not be backward stable

    real(dp) :: x(3), y(3), new_x(4), new_y(4), vector(2), image(2), left(2), right(2), s_unit, t_unit, length

    call take_triangle(s, lds, x, s_unit)
    call take_triangle(t, ldt, y, t_unit)
    vector(1) = x(3)*y(2) - y(3)*x(2)
    vector(2) = y(3)*x(1) - x(3)*y(1)
    length = hypot(vector(1), vector(2))
    if (length > zero) vector = vector/length
    if (length <= zero) vector(1) = one
    if (abs(x(3)*y(1)) >= abs(x(1)*y(3)) .and. abs(x(3)) > zero) then
      image(1) = x(1)*vector(1) + x(2)*vector(2)
      image(2) = x(3)*vector(2)
    else
      image(1) = y(1)*vector(1) + y(2)*vector(2)
      image(2) = y(3)*vector(2)
    end if
    call dlartg(image(1), image(2), left(1), left(2), length)
    call dlartg(vector(1), vector(2), right(1), right(2), length)
    call turn_triangle(x, left, right, new_x)
    call turn_triangle(y, left, right, new_y)
    failed = .not. (new_x(2)**2 <= accepted**2*sum(x**2) .and. new_y(2)**2 <= accepted**2*sum(y**2))
    if (failed) return
    s(1, 1) = s_unit*new_x(1)
    s(1:2, 2) = s_unit*new_x(3:4)
    t(1, 1) = t_unit*new_y(1)
    t(1:2, 2) = t_unit*new_y(3:4)
    q(1:2, 1) = left
    q(1, 2) = -left(2)
    q(2, 2) = left(1)
    z(1:2, 1) = right
    z(1, 2) = -right(2)
    z(2, 2) = right(1)
  end subroutine swap_real_pair

  pure subroutine take_triangle(x, ld, entries, unit)
    integer, intent(in) :: ld !< the leading dimension
    real(dp), intent(in) :: x(ld, 2) !< triangular, of order 2
    real(dp), intent(out) :: entries(3), unit !< its entries by columns, and the power of two that they were divided by

    real(dp), parameter :: safe = 1.0e30_dp
    real(dp) :: largest

    entries(1) = x(1, 1)
    entries(2:3) = x(1:2, 2)
    largest = max(abs(entries(1)), abs(entries(2)), abs(entries(3)))
    unit = one
    if (largest < safe .and. largest > one/safe) return
    unit = unit_near(largest)
    entries = entries/unit
  end subroutine take_triangle

  pure subroutine turn_triangle(x, left, right, turned)
    real(dp), intent(in) :: x(3) !< a triangle of order 2, by columns
    real(dp), intent(in) :: left(2), right(2) !< the cosine and sine for its rows, and for its columns
    real(dp), intent(out) :: turned(4) !< all entries, by columns

    real(dp) :: first(2), second(2)

    first(1) = left(1)*x(1)
    first(2) = -left(2)*x(1)
    second(1) = left(1)*x(2) + left(2)*x(3)
    second(2) = left(1)*x(3) - left(2)*x(2)
    turned(1:2) = right(1)*first + right(2)*second
    turned(3:4) = right(1)*second - right(2)*first
  end subroutine turn_triangle

  !> Bases of the deflating subspaces of block j, if its rows were zero in the columns of block i. They are the identity in
  !> block j, and in block i the solution of Sii·R − L·Sjj = −Sij, Tii·R − L·Tjj = −Tij.
  pure subroutine deflating_subspaces(s, t, i, ni, j, nj, left, right)
    real(dp), intent(in) :: s(4, 4), t(4, 4) !< the window
    integer, intent(in) :: i, ni, j, nj !< the first row and the order of each block
    real(dp), intent(out) :: left(4, 2), right(4, 2) !< nj columns

    integer :: row, column, l, n, equation
    real(dp) :: system(9, 8), x(8)

    n = ni*nj
    system = zero
    do column = 0, nj - 1
      do row = 0, ni - 1
        equation = 1 + row + ni*column
        do l = 0, ni - 1
          system(1 + l + ni*column, equation) = s(i + row, i + l)
          system(1 + l + ni*column, n + equation) = t(i + row, i + l)
        end do
        do l = 0, nj - 1
          system(n + 1 + row + ni*l, equation) = -s(j + l, j + column)
          system(n + 1 + row + ni*l, n + equation) = -t(j + l, j + column)
        end do
        system(2*n + 1, equation) = -s(i + row, j + column)
        system(2*n + 1, n + equation) = -t(i + row, j + column)
      end do
    end do
    call eliminate(2*n, system, x)
    left = zero
    right = zero
    do column = 1, nj
      right(i:i + ni - 1, column) = x(ni*(column - 1) + 1:ni*column)
      left(i:i + ni - 1, column) = x(n + ni*(column - 1) + 1:n + ni*column)
      right(j + column - 1, column) = one
      left(j + column - 1, column) = one
    end do
  end subroutine deflating_subspaces

  !> Gaussian elimination with partial pivoting. A vanishing pivot, which a shared eigenvalue causes, becomes a tiny one.
  pure subroutine eliminate(n, system, x)
    integer, intent(in) :: n !< the number of unknowns
    real(dp), intent(inout) :: system(9, 8) !< one equation in each column, with its right side in row n + 1
    real(dp), intent(out) :: x(8) !< the solution

    integer :: k, j, pivot
    real(dp) :: equation(9), held(9), factor

    do k = 1, n
      pivot = k
      do j = k + 1, n
        if (abs(system(k, j)) > abs(system(k, pivot))) pivot = j
      end do
      equation = system(:, pivot)
      equation(k) = sign(max(abs(equation(k)), eps**2), equation(k))
      held = system(:, k)
      system(:, pivot) = held
      system(:, k) = equation
      do j = k + 1, n
        factor = system(k, j)/equation(k)
        system(:, j) = system(:, j) - factor*equation
      end do
    end do
    x = zero
    do k = n, 1, -1
      x(k) = (system(n + 1, k) - dot_product(system(k + 1:n, k), x(k + 1:n)))/system(k, k)
    end do
  end subroutine eliminate

  !> Rotates equations and states so that the first `width` of each span the given subspaces.
  subroutine turn_to(k, width, left, right, s, t, q, z)
    integer, intent(in) :: k, width !< the order of the window, and the dimension of the subspaces
    real(dp), intent(inout) :: left(4, 2), right(4, 2) !< their bases; destroyed
    real(dp), intent(inout) :: s(4, 4), t(4, 4), q(4, 4), z(4, 4) !< the window, and the transformations so far

    integer :: i, j
    real(dp) :: cosine, sine, length

    do j = 1, width
      do i = k - 1, j, -1
        call dlartg(left(i, j), left(i + 1, j), cosine, sine, length)
        call rotate_rows(2, left, i, cosine, sine)
        call rotate_equations(i, cosine, sine, s, t, q)
        call dlartg(right(i, j), right(i + 1, j), cosine, sine, length)
        call rotate_rows(2, right, i, cosine, sine)
        call rotate_states(i, cosine, sine, s, t, z)
      end do
    end do
  end subroutine turn_to

  pure subroutine rotate_rows(columns, x, i, cosine, sine)
    integer, intent(in) :: columns, i !< the width of x, and the first of the two rows
    real(dp), intent(inout) :: x(4, columns) !< the matrix
    real(dp), intent(in) :: cosine, sine !< the rotation

    integer :: j
    real(dp) :: first

    do j = 1, columns
      first = x(i, j)
      x(i, j) = cosine*first + sine*x(i + 1, j)
      x(i + 1, j) = cosine*x(i + 1, j) - sine*first
    end do
  end subroutine rotate_rows

  pure subroutine rotate_columns(x, j, cosine, sine)
    real(dp), intent(inout) :: x(4, 4) !< the matrix
    integer, intent(in) :: j !< the first of the two columns
    real(dp), intent(in) :: cosine, sine !< the rotation

    real(dp) :: first(4), second(4)

    first = x(:, j)
    second = x(:, j + 1)
    x(:, j) = cosine*first + sine*second
    x(:, j + 1) = cosine*second - sine*first
  end subroutine rotate_columns

  pure subroutine rotate_equations(i, cosine, sine, s, t, q)
    integer, intent(in) :: i !< the first of the two equations
    real(dp), intent(in) :: cosine, sine !< the rotation
    real(dp), intent(inout) :: s(4, 4), t(4, 4), q(4, 4) !< the window, and its left transformation

    call rotate_rows(4, s, i, cosine, sine)
    call rotate_rows(4, t, i, cosine, sine)
    call rotate_columns(q, i, cosine, sine)
  end subroutine rotate_equations

  pure subroutine rotate_states(j, cosine, sine, s, t, z)
    integer, intent(in) :: j !< the first of the two states
    real(dp), intent(in) :: cosine, sine !< the rotation
    real(dp), intent(inout) :: s(4, 4), t(4, 4), z(4, 4) !< the window, and its right transformation

    call rotate_columns(s, j, cosine, sine)
    call rotate_columns(t, j, cosine, sine)
    call rotate_columns(z, j, cosine, sine)
  end subroutine rotate_states

  !> Brings the full 2×2 block at j to LAPACK's standard form.
  subroutine standardize(j, s, t, q, z)
    integer, intent(in) :: j !< its first row
    real(dp), intent(inout) :: s(4, 4), t(4, 4), q(4, 4), z(4, 4) !< the window, and the transformations so far

    real(dp) :: a(2, 2), b(2, 2), re(2), im(2), beta(2), left(2), right(2), length

    call dlartg(t(j, j), t(j + 1, j), left(1), left(2), length)
    call rotate_equations(j, left(1), left(2), s, t, q)
    t(j + 1, j) = zero
    a = s(j:j + 1, j:j + 1)
    b = t(j:j + 1, j:j + 1)
    call dlagv2(a, 2, b, 2, re, im, beta, left(1), left(2), right(1), right(2))
    call rotate_equations(j, left(1), left(2), s, t, q)
    call rotate_states(j, right(1), right(2), s, t, z)
    s(j:j + 1, j:j + 1) = a
    t(j:j + 1, j:j + 1) = b
  end subroutine standardize

end module pencil_swaps
