!> Sylvester, Lyapunov and Stein equations whose coefficients are in (generalized) real Schur form:
!>
!>   continuous   op(A)·X·op(D)ᵀ + op(E)·X·op(B)ᵀ = scale·C
!>   discrete     op(A)·X·op(B)ᵀ − op(E)·X·op(D)ᵀ = scale·C
!>
!> The equation is halved recursively, so that nearly all the work is in matrix products (Jonsson and Kågström 2002).
module triangular_sylvester
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgemm, dlange, dlaset
  use equation_matrices, only: all_finite, block_ending_at, copy_reversed, copy_transposed, copy_upper, symmetrize
  use block_substitution, only: substitute_columns
  implicit none
  private
  public :: solve_triangular_equation, solve_schur_sylvester

  !> Blocks up to this order are solved by substitution.
  integer, parameter :: leaf = 16

  !> A solution that overflows is computed again with the right side smaller by `scale_step`, at most `rescalings` times.
  real(dp), parameter, public :: scale_step = 2.0_dp**(-125)
  integer, parameter, public :: rescalings = 8

contains

  !> A·X + sign·X·B = scale·C.
  subroutine solve_schur_sylvester(m, n, a, lda, b, ldb, sign, c, ldc, scale, perturbed)
    integer, intent(in) :: m, n, lda, ldb, ldc !< X is m×n; the leading dimensions
    real(dp), intent(in) :: a(lda, *), b(ldb, *) !< quasi-triangular
    real(dp), intent(in) :: sign !< 1 or −1
    real(dp), intent(inout) :: c(ldc, *) !< C, then X
    real(dp), intent(out) :: scale !< at most 1, against overflow
    logical, intent(out) :: perturbed !< whether the equation is singular to working precision

    real(dp), allocatable :: signed(:, :)

    allocate (signed(n, n))
    call copy_upper(.false., 1, n, b, ldb, signed)
    signed(:, :) = sign*signed
    call solve_triangular_equation(.false., .false., .false., .true., .false., m, n, a, lda, a, lda, signed, n, signed, n, &
                                   c, ldc, scale, perturbed)
  end subroutine solve_schur_sylvester

  !> Solves the equation of the module's header.
  subroutine solve_triangular_equation(discrete, general, transpose_left, transpose_right, symmetric, m, n, &
                                       a, lda, e, lde, b, ldb, d, ldd, c, ldc, scale, perturbed)
    logical, intent(in) :: discrete !< which of the two equations
    logical, intent(in) :: general !< if not, E and D are identities and are not read
    logical, intent(in) :: transpose_left, transpose_right !< whether op transposes (A, E), and (B, D)
    logical, intent(in) :: symmetric !< whether both sides have the same pencil and op, and C is symmetric
    integer, intent(in) :: m, n, lda, lde, ldb, ldd, ldc !< X is m×n; the leading dimensions
    real(dp), intent(in) :: a(lda, *), b(ldb, *) !< quasi-triangular, m×m and n×n
    real(dp), intent(in) :: e(lde, *), d(ldd, *) !< upper triangular, m×m and n×n
    real(dp), intent(inout) :: c(ldc, *) !< C, then X
    real(dp), intent(out) :: scale !< at most 1, against overflow; 0, with X = 0, if no scale is small enough
    logical, intent(out) :: perturbed !< whether the equation is singular to working precision

    ! Reversing rows or columns brings every case to the form Σ left(t)·X·right(t)ᵀ = C with upper factors, t = 1, 2.
    real(dp), allocatable :: left(:, :, :), right(:, :, :), x(:, :), product(:)
    real(dp) :: norms(4), unused(1)
    integer :: of_b, of_d, attempt

    scale = one
    perturbed = .false.
    if (m == 0 .or. n == 0) return
    allocate (left(m, m, 2), right(n, n, 2), x(m, n), product(m*n))
    of_b = merge(1, 2, discrete)
    of_d = 3 - of_b
    norms = zero
    call copy_upper(transpose_left, 1, m, a, lda, left(1, 1, 1))
    call copy_upper(transpose_right, 1, n, b, ldb, right(1, 1, of_b))
    norms(1) = dlange('M', m, m, left(1, 1, 1), m, unused)
    norms(2 + of_b) = dlange('M', n, n, right(1, 1, of_b), n, unused)
    if (general) then
      call copy_upper(transpose_left, 0, m, e, lde, left(1, 1, 2))
      call copy_upper(transpose_right, 0, n, d, ldd, right(1, 1, of_d))
      norms(2) = dlange('M', m, m, left(1, 1, 2), m, unused)
      norms(2 + of_d) = dlange('M', n, n, right(1, 1, of_d), n, unused)
    else
      call dlaset('A', n, n, zero, one, right(1, 1, of_d), n)
    end if
    if (discrete) right(:, :, 2) = -right(:, :, 2)

    do attempt = 0, rescalings
      call copy_reversed(transpose_left, transpose_right, m, n, scale, c, ldc, x, m)
      if (symmetric) then
        call solve_symmetric(1, n)
      else
        call solve_block(1, m, 1, n)
      end if
      if (all_finite(m*n, x)) then
        call copy_reversed(transpose_left, transpose_right, m, n, one, x, m, c, ldc)
        return
      end if
      scale = scale*scale_step
    end do
    scale = zero
    c(1:m, 1:n) = zero

  contains

    !> The last index of the first half, so that no 2×2 block is cut.
    integer function middle(first, last, t, ld)
      integer, intent(in) :: first, last, ld !< the range, and the leading dimension
      real(dp), intent(in) :: t(ld, *) !< quasi-triangular

      middle = first - 1 + 4*((last - first + 5)/8)
      if (block_ending_at(middle + 1, t, ld) == 2) middle = middle + 1
    end function middle

    recursive subroutine solve_symmetric(first, last)
      integer, intent(in) :: first, last !< the rows and columns of a diagonal block of X

      integer :: h

      if (last - first < leaf) then
        call substitute(first, last, first, last)
        call symmetrize(last - first + 1, x(first, first), m)
        return
      end if
      h = middle(first, last, left(1, 1, 1), m)
      call solve_symmetric(h + 1, last)
      call eliminate(first, h, h + 1, last, h + 1, last, h + 1, last)
      call solve_block(first, h, h + 1, last)
      call copy_transposed(h - first + 1, last - h, x(first, h + 1), m, x(h + 1, first), m)
      call eliminate(first, h, first, h, first, h, h + 1, last)
      call eliminate(first, h, first, h, h + 1, last, first, h)
      call eliminate(first, h, first, h, h + 1, last, h + 1, last)
      call solve_symmetric(first, h)
    end subroutine solve_symmetric

    recursive subroutine solve_block(i1, i2, j1, j2)
      integer, intent(in) :: i1, i2, j1, j2 !< the rows and columns of a block of X

      integer :: h

      if (max(i2 - i1, j2 - j1) < leaf) then
        call substitute(i1, i2, j1, j2)
      else if (i2 - i1 >= j2 - j1) then
        h = middle(i1, i2, left(1, 1, 1), m)
        call solve_block(h + 1, i2, j1, j2)
        call eliminate(i1, h, j1, j2, h + 1, i2, j1, j2)
        call solve_block(i1, h, j1, j2)
      else
        h = middle(j1, j2, right(1, 1, of_b), n)
        call solve_block(i1, i2, h + 1, j2)
        call eliminate(i1, i2, j1, h, i1, i2, h + 1, j2)
        call solve_block(i1, i2, j1, h)
      end if
    end subroutine solve_block

    !> Takes the terms in a solved block of X from the right side of another block.
    subroutine eliminate(i1, i2, j1, j2, k1, k2, l1, l2)
      integer, intent(in) :: i1, i2, j1, j2 !< the rows and columns of the right side
      integer, intent(in) :: k1, k2, l1, l2 !< those of the solved block

      integer :: t, ni, nj, nk, nl

      ni = i2 - i1 + 1
      nj = j2 - j1 + 1
      nk = k2 - k1 + 1
      nl = l2 - l1 + 1
      do t = 1, 2
        if (.not. general) then
          ! Off its diagonal blocks, an identity is zero.
          if ((t == 2 .and. i1 /= k1) .or. (t == of_d .and. j1 /= l1)) cycle
        end if
        if (.not. general .and. t == 2) then
          call dgemm('N', 'T', ni, nj, nl, -one, x(k1, l1), m, right(j1, l1, t), n, one, x(i1, j1), m)
        else if (.not. general .and. t == of_d) then
          call dgemm('N', 'N', ni, nj, nk, -one, left(i1, k1, t), m, x(k1, l1), m, one, x(i1, j1), m)
        else
          call dgemm('N', 'T', nk, nj, nl, one, x(k1, l1), m, right(j1, l1, t), n, zero, product, nk)
          call dgemm('N', 'N', ni, nj, nk, -one, left(i1, k1, t), m, product, nk, one, x(i1, j1), m)
        end if
      end do
    end subroutine eliminate

    subroutine substitute(i1, i2, j1, j2)
      integer, intent(in) :: i1, i2, j1, j2 !< the rows and columns of a small block of X

      call substitute_leaf(general, i2 - i1 + 1, j2 - j1 + 1, left(i1, i1, 1), left(i1, i1, 2), m, &
                           right(j1, j1, 1), right(j1, j1, 2), right(j1, j1, of_b), n, norms, x(i1, j1), perturbed)
    end subroutine substitute

  end subroutine solve_triangular_equation

  !> A·X·Pᵀ + E·X·Qᵀ = C, from the last columns of X to the first.
  subroutine substitute_leaf(general, m, n, a, e, ld, p, q, blocks, ldr, norms, x, perturbed)
    logical, intent(in) :: general !< if not, E is the identity
    integer, intent(in) :: m, n, ld, ldr !< X is m×n; the leading dimensions of A, E and X, and of P and Q
    real(dp), intent(in) :: a(ld, *), e(ld, *), p(ldr, *), q(ldr, *) !< the coefficients
    real(dp), intent(in) :: blocks(ldr, *) !< the one of P and Q that is quasi-triangular
    real(dp), intent(in) :: norms(4) !< as for `substitute_columns`
    real(dp), intent(inout) :: x(ld, *) !< C, then X
    logical, intent(inout) :: perturbed !< as for `substitute_columns`

    real(dp) :: ax(leaf, 2), ex(leaf, 2), p_block(2, 2), q_block(2, 2), p_entry, q_entry
    integer :: first, last, w, j, l

    last = n
    do while (last > 0)
      w = block_ending_at(last, blocks, ldr)
      first = last - w + 1
      p_block(1:w, 1:w) = p(first:last, first:last)
      q_block(1:w, 1:w) = q(first:last, first:last)
      ax = zero
      ex = zero
      call substitute_columns(general, m, w, a, e, ld, p_block, q_block, norms, x(1, first), ld, ax, ex, leaf, perturbed)
      do l = 1, w
        do j = 1, first - 1
          p_entry = p(j, first + l - 1)
          q_entry = q(j, first + l - 1)
          x(1:m, j) = x(1:m, j) - (ax(1:m, l)*p_entry + ex(1:m, l)*q_entry)
        end do
      end do
      last = first - 1
    end do
  end subroutine substitute_leaf

end module triangular_sylvester
