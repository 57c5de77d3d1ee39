!> A·X + X·B = C, or X + A·X·B = C, by the Hessenberg–Schur method (Golub, Nash and Van Loan 1979).
module hessenberg_sylvester
  use numeric_constants, only: dp, zero, one
  use lapack, only: daxpy, dgehrd, dgemm, dormhr, dswap
  use equation_matrices, only: block_ending_at, copy_transposed, copy_upper
  use real_schur_forms, only: matrix_schur_form
  implicit none
  private
  public :: solve_hessenberg_schur, illegal_sylvester_argument

contains

  !> The position of the first illegal argument of SB04MD or SB04QD, or 0.
  pure integer function illegal_sylvester_argument(n, m, lda, ldb, ldc, ldz, ldwork) result(position)
    integer, intent(in) :: n, m, lda, ldb, ldc, ldz, ldwork !< as in those routines

    position = 0
    if (ldwork < max(1, n)) position = 13
    if (ldz < max(1, m)) position = 10
    if (ldc < max(1, n)) position = 8
    if (ldb < max(1, m)) position = 6
    if (lda < max(1, n)) position = 4
    if (m < 0) position = 2
    if (n < 0) position = 1
  end function illegal_sylvester_argument

  subroutine solve_hessenberg_schur(discrete, n, m, a, lda, b, ldb, c, ldc, z, ldz, tau, info)
    logical, intent(in) :: discrete !< whether the equation is X + A·X·B = C
    integer, intent(in) :: n, m, lda, ldb, ldc, ldz !< X is n×m; the leading dimensions
    real(dp), intent(inout) :: a(lda, *) !< A, then H = Uᵀ·A·U and U's reflectors, as from DGEHRD
    real(dp), intent(inout) :: b(ldb, *) !< B, then the Schur form S = Zᵀ·Bᵀ·Z
    real(dp), intent(inout) :: c(ldc, *) !< C, then X
    real(dp), intent(inout) :: z(ldz, *) !< Z, on exit
    real(dp), intent(inout) :: tau(*) !< the n − 1 factors of the reflectors, on exit
    integer, intent(out) :: info !< 1 to m: the QR iteration failed; m + k: the system for column k is singular

    real(dp), allocatable :: h(:, :), y(:, :), hy(:, :), s(:, :), wr(:), wi(:), work(:)
    integer :: first, last, w
    logical :: singular

    info = 0
    if (n == 0 .or. m == 0) return
    allocate (h(n, n), y(n, m), hy(n, 2), s(m, m), wr(m), wi(m), work(64*max(n, m) + 4160))
    call copy_transposed(m, m, b, ldb, s, m)
    call matrix_schur_form(m, s, m, z, ldz, wr, wi, info)
    b(1:m, 1:m) = s
    if (info /= 0) return
    call dgehrd(n, 1, n, a, lda, tau, work, size(work), info)
    call copy_upper(.false., 1, n, a, lda, h)
    call dormhr('L', 'T', n, m, 1, n, a, lda, tau, c, ldc, work, size(work), info)
    call dgemm('N', 'N', n, m, m, one, c, ldc, z, ldz, zero, y, n)

    last = m
    do while (last > 0)
      w = block_ending_at(last, s, m)
      first = last - w + 1
      if (last < m) then
        call dgemm('N', 'T', n, w, m - last, one, y(1, last + 1), n, s(first, last + 1), m, zero, hy, n)
        if (discrete) then
          call dgemm('N', 'N', n, w, n, -one, h, n, hy, n, one, y(1, first), n)
        else
          y(:, first:last) = y(:, first:last) - hy(:, 1:w)
        end if
      end if
      call solve_shifted(discrete, n, w, h, s(first, first), m, y(1, first), singular)
      if (singular) then
        info = m + last
        return
      end if
      last = first - 1
    end do

    call dgemm('N', 'T', n, m, m, one, y, n, z, ldz, zero, c, ldc)
    call dormhr('L', 'N', n, m, 1, n, a, lda, tau, c, ldc, work, size(work), info)
  end subroutine solve_hessenberg_schur

  !> H·Y + Y·Sᵀ = F, or Y + H·Y·Sᵀ = F, for one or two columns. With the unknowns taken row by row, the system has
  !> fewer than 2w subdiagonals. Its transpose is stored, so that the row operations of elimination have unit stride.
  subroutine solve_shifted(discrete, n, w, h, s, lds, y, singular)
    logical, intent(in) :: discrete !< which equation
    integer, intent(in) :: n, w, lds !< Y is n×w; the leading dimension of S
    real(dp), intent(in) :: h(n, n), s(lds, *) !< Hessenberg, and w×w
    real(dp), intent(inout) :: y(n, w) !< F, then Y
    logical, intent(out) :: singular !< whether a pivot is zero

    real(dp), allocatable :: rows(:, :)
    integer :: order, i, j, k, l, row, pivot, lowest

    order = n*w
    allocate (rows(order + 1, order))
    do i = 1, n
      lowest = max(1, i - 2)
      do j = 1, w
        row = w*(i - 1) + j
        do l = 1, w
          rows(w*(lowest - 1) + l:order:w, row) = h(i, lowest:n)*merge(s(j, l), merge(one, zero, j == l), discrete)
          rows(w*(i - 1) + l, row) = rows(w*(i - 1) + l, row) + merge(merge(one, zero, j == l), s(j, l), discrete)
        end do
        rows(order + 1, row) = y(i, j)
      end do
    end do

    singular = .true.
    do k = 1, order
      lowest = min(order, k + 2*w - 1)
      pivot = k
      do row = k + 1, lowest
        if (abs(rows(k, row)) > abs(rows(k, pivot))) pivot = row
      end do
      if (abs(rows(k, pivot)) <= zero) return
      if (pivot /= k) call dswap(order + 2 - k, rows(k, k), 1, rows(k, pivot), 1)
      do row = k + 1, lowest
        call daxpy(order + 1 - k, -rows(k, row)/rows(k, k), rows(k + 1, k), 1, rows(k + 1, row), 1)
      end do
    end do
    singular = .false.
    call substitute_back(order, rows, n, w, y)
  end subroutine solve_shifted

  pure subroutine substitute_back(order, rows, n, w, y)
    integer, intent(in) :: order, n, w !< order = n·w
    real(dp), intent(in) :: rows(order + 1, order) !< the rows of a triangular system, each ending in its right side
    real(dp), intent(out) :: y(n, w) !< the solution, row by row

    real(dp) :: x(order)
    integer :: k

    do k = order, 1, -1
      x(k) = (rows(order + 1, k) - dot_product(rows(k + 1:order, k), x(k + 1:order)))/rows(k, k)
    end do
    do k = 1, w
      y(:, k) = x(k:order:w)
    end do
  end subroutine substitute_back

end module hessenberg_sylvester
