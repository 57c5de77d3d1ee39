!> Exchanges the two diagonal blocks of a pencil S − λT of order 2 to 4 in generalized real Schur form.
!>
!> The direct method (Kågström and Poromaa 1996) with Newton's refinement of the deflating subspaces (Camps, Mastronardi,
!> Vandebril and Van Dooren 2019), which brings about the swaps of graded blocks that the direct method alone has to refuse.
module pencil_swaps
  use lapack, only: dlagv2, dlartg
  use numeric_constants, only: dp, eps, one, zero
  implicit none
  private
  public :: swap_window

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
    s_unit = unit_of(s)
    t_unit = unit_of(t)
    s = s/s_unit
    t = t/t_unit
    s_bound = accepted**2*sum(s**2)
    t_bound = accepted**2*sum(t**2)
    q = zero
    do i = 1, 4
      q(i, i) = one
    end do
    z = q

    do step = 0, max_refinements
      if (k == 2) then
        call real_eigenvectors(s, t, left, right)
      else if (step == 0) then
        call deflating_subspaces(s, t, 1, upper, upper + 1, lower, left, right)
      else
        call deflating_subspaces(s, t, lower + 1, upper, 1, lower, left, right)
      end if
      call turn_to(k, lower, left, right, s, t, q, z)
      failed = .not. (sum(s(lower + 1:k, 1:lower)**2) <= s_bound .and. sum(t(lower + 1:k, 1:lower)**2) <= t_bound)
      if (.not. failed .or. k == 2) exit
    end do
    if (failed) return

    s(lower + 1:k, 1:lower) = zero
    t(lower + 1:k, 1:lower) = zero
    if (lower == 2) call standardize(1, s, t, q, z)
    if (upper == 2) call standardize(lower + 1, s, t, q, z)
    s = s*s_unit
    t = t*t_unit
  end subroutine swap_window

  !> A power of two near the largest entry.
  pure function unit_of(x) result(unit)
    real(dp), intent(in) :: x(4, 4) !< any matrix
    real(dp) :: unit

    unit = scale(one, max(exponent(maxval(abs(x))) - 1, minexponent(one)))
  end function unit_of

  !> The eigenvector of the second of two real eigenvalues, and its image under whichever of S and T loses less.
  pure subroutine real_eigenvectors(s, t, left, right)
    real(dp), intent(in) :: s(4, 4), t(4, 4) !< triangular, of order 2
    real(dp), intent(out) :: left(4, 2), right(4, 2) !< in the first column

    real(dp) :: length

    left = zero
    right = zero
    right(1, 1) = s(2, 2)*t(1, 2) - t(2, 2)*s(1, 2)
    right(2, 1) = t(2, 2)*s(1, 1) - s(2, 2)*t(1, 1)
    length = hypot(right(1, 1), right(2, 1))
    if (length > zero) then
      right(1:2, 1) = right(1:2, 1)/length
    else
      right(1, 1) = one
    end if
    if (abs(s(2, 2)*t(1, 1)) >= abs(s(1, 1)*t(2, 2)) .and. abs(s(2, 2)) > zero) then
      left(1:2, 1) = s(1:2, 1)*right(1, 1) + s(1:2, 2)*right(2, 1)
    else if (abs(t(2, 2)) > zero) then
      left(1:2, 1) = t(1:2, 1)*right(1, 1) + t(1:2, 2)*right(2, 1)
    else
      left(1, 1) = one
    end if
  end subroutine real_eigenvectors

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
