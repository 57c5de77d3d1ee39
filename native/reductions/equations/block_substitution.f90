!> Back substitution for A·X·Pᵀ + E·X·Qᵀ = C, where A − λE is in generalized real Schur form and X has one or two
!> columns. Every triangular Lyapunov, Stein and Sylvester equation is a sequence of these.
module block_substitution
  use numeric_constants, only: dp, zero, eps, safe_minimum
  use equation_matrices, only: block_ending_at
  implicit none
  private
  public :: substitute_columns

contains

  !> Solves (A·X + AX₀)·Pᵀ + (E·X + EX₀)·Qᵀ = C, and gives the two sums in brackets as well.
  subroutine substitute_columns(general, m, w, a, e, ld, p, q, norms, c, ldc, ax, ex, ldx, perturbed)
    logical, intent(in) :: general !< if not, E is the identity and is not read
    integer, intent(in) :: m, w, ld, ldc, ldx !< X is m×w with w ≤ 2; the leading dimensions
    real(dp), intent(in) :: a(ld, *), e(ld, *) !< quasi-triangular and triangular, with zeros below
    real(dp), intent(in) :: p(2, 2), q(2, 2) !< w×w
    real(dp), intent(in) :: norms(4) !< the entries of A, E, P and Q are uncertain by ε times these
    real(dp), intent(inout) :: c(ldc, *) !< C, then X
    real(dp), intent(inout) :: ax(ldx, *), ex(ldx, *) !< AX₀ and EX₀, then the sums
    logical, intent(inout) :: perturbed !< set if a pivot was below its uncertainty, and was raised to it

    integer :: first, last, h, i, j, k, l
    real(dp) :: system(4, 4), x(4), diagonal(2, 2), size_a, size_e, size_p, size_q, least

    size_p = maxval(abs(p(1:w, 1:w)))
    size_q = maxval(abs(q(1:w, 1:w)))
    last = m
    do while (last > 0)
      h = block_ending_at(last, a, ld)
      first = last - h + 1
      size_a = zero
      size_e = zero
      do k = 1, h
        do i = 1, h
          diagonal(i, k) = merge(1, 0, i == k)
          if (general) diagonal(i, k) = e(first + i - 1, first + k - 1)
          size_a = max(size_a, abs(a(first + i - 1, first + k - 1)))
          size_e = max(size_e, abs(diagonal(i, k)))
        end do
      end do
      do j = 1, w
        do i = 1, h
          x(i + h*(j - 1)) = c(first + i - 1, j)
          do l = 1, w
            x(i + h*(j - 1)) = x(i + h*(j - 1)) - ax(first + i - 1, l)*p(j, l) - ex(first + i - 1, l)*q(j, l)
            do k = 1, h
              system(i + h*(j - 1), k + h*(l - 1)) = a(first + i - 1, first + k - 1)*p(j, l) + diagonal(i, k)*q(j, l)
            end do
          end do
        end do
      end do
      least = eps*max(max(norms(1), size_a)*size_p, max(norms(2), size_e)*size_q, size_a*norms(3), size_e*norms(4))
      call solve_small(h*w, system, x, max(least, safe_minimum), perturbed)
      do j = 1, w
        c(first:last, j) = x(1 + h*(j - 1):h*j)
        call add_columns(last, h, a(1, first), ld, x(1 + h*(j - 1)), ax(1, j))
        if (general) then
          call add_columns(last, h, e(1, first), ld, x(1 + h*(j - 1)), ex(1, j))
        else
          ex(first:last, j) = ex(first:last, j) + x(1 + h*(j - 1):h*j)
        end if
      end do
      last = first - 1
    end do
  end subroutine substitute_columns

  !> y := y + A·x for one or two columns.
  pure subroutine add_columns(m, h, a, lda, x, y)
    integer, intent(in) :: m, h, lda !< A is m×h
    real(dp), intent(in) :: a(lda, *), x(*) !< the factors
    real(dp), intent(inout) :: y(m) !< the sum

    real(dp) :: x1, x2

    x1 = x(1)
    if (h == 1) then
      y = y + a(1:m, 1)*x1
    else
      x2 = x(2)
      y = y + (a(1:m, 1)*x1 + a(1:m, 2)*x2)
    end if
  end subroutine add_columns

  !> Gaussian elimination with complete pivoting, for at most four unknowns.
  pure subroutine solve_small(n, system, x, least, perturbed)
    integer, intent(in) :: n !< the order
    real(dp), intent(inout) :: system(4, 4) !< destroyed
    real(dp), intent(inout) :: x(4) !< the right side, then the solution
    real(dp), intent(in) :: least !< the smallest pivot allowed
    logical, intent(inout) :: perturbed !< set if a pivot was raised

    integer :: i, j, k, row, column, swapped(4)
    real(dp) :: largest, held

    do k = 1, n
      largest = zero
      row = k
      column = k
      do j = k, n
        do i = k, n
          if (abs(system(i, j)) <= largest) cycle
          largest = abs(system(i, j))
          row = i
          column = j
        end do
      end do
      swapped(k) = column
      if (column /= k) then
        do i = 1, n
          call exchange(system(i, k), system(i, column))
        end do
      end if
      if (row /= k) then
        do j = k, n
          call exchange(system(k, j), system(row, j))
        end do
        call exchange(x(k), x(row))
      end if
      if (largest <= least) then
        system(k, k) = sign(least, system(k, k))
        perturbed = .true.
      end if
      do i = k + 1, n
        held = system(i, k)/system(k, k)
        do j = k + 1, n
          system(i, j) = system(i, j) - held*system(k, j)
        end do
        x(i) = x(i) - held*x(k)
      end do
    end do
    do k = n, 1, -1
      held = x(k)
      do j = k + 1, n
        held = held - system(k, j)*x(j)
      end do
      x(k) = held/system(k, k)
    end do
    do k = n - 1, 1, -1
      if (swapped(k) /= k) call exchange(x(k), x(swapped(k)))
    end do
  end subroutine solve_small

  pure subroutine exchange(x, y)
    real(dp), intent(inout) :: x, y !< swapped

    real(dp) :: held

    held = x
    x = y
    y = held
  end subroutine exchange

end module block_substitution
