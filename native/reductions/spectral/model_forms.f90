!> Orthogonal reductions of a model (A − λE, B, C) to Hessenberg and to real Schur form. For E = I the transformations
!> act on B and C directly and are never formed, which saves a third of the work.
module model_forms
  use equation_matrices, only: copy_transposed
  use irreducible_blocks, only: order_states
  use lapack, only: dgebal, dgehrd, dgemm, dgeqrf, dgghrd, dlacpy, dlange, dlaqr0, dlaqz0, dlaset, dorghr, dorgqr, dormhr, &
                    dormqr, dsterf, dswap
  use numeric_constants, only: dp, zero, one
  use real_schur_forms, only: pencil_schur_form
  implicit none
  private
  public :: reduce_to_hessenberg, reduce_to_schur, hessenberg_eigenvalues, pencil_schur, transform_signals, divide_by_beta
  public :: balance_model, hessenberg_form, is_hessenberg, workspace_for
  public :: iterate_for_eigenvalues, is_symmetric, normalize_entries

  interface
    !> DGGHRD with any number of rows in Q and Z (native/lapack).
    subroutine rotate_to_hessenberg(n, lo, hi, a, e, q_rows, q, z_rows, z)
      import :: dp
      integer, intent(in) :: n, lo, hi, q_rows, z_rows
      real(dp), intent(inout) :: a(n, n), e(n, n), q(q_rows, *), z(z_rows, *)
    end subroutine rotate_to_hessenberg

    !> The spectral decomposition of a symmetric tridiagonal matrix (native/lapack/tridiagonal-iteration.c).
    subroutine diagonalize_tridiagonal(n, diagonal, beside, rows, w, info)
      import :: dp
      integer, intent(in) :: n, rows !< the order, and the rows of W
      real(dp), intent(inout) :: diagonal(n), beside(n) !< the matrix, of a size near 1; then the eigenvalues in `diagonal`
      real(dp), intent(inout) :: w(rows, n) !< multiplied from the right by the eigenvectors
      integer, intent(out) :: info !< positive if the iteration did not converge
    end subroutine diagonalize_tridiagonal
  end interface

contains

  !> A workspace on which each of LAPACK's blocked routines runs at its best.
  pure integer function workspace_for(n)
    integer, intent(in) :: n !< the largest dimension of the matrices

    workspace_for = 200*n + 8192
  end function workspace_for

  !> Divides a matrix of extreme size by a power of two. The tests for deflation take entries near underflow for zeros.
  subroutine normalize_entries(n, a, lda, power)
    integer, intent(in) :: n, lda !< the order and the leading dimension
    real(dp), intent(inout) :: a(lda, *) !< the matrix
    integer, intent(out) :: power !< the exponent of the divisor

    integer, parameter :: ordinary = 32
    real(dp) :: unused(1)

    power = max(-1000, min(1000, exponent(dlange('M', n, n, a, lda, unused))))
    if (abs(power) <= ordinary) power = 0
    if (power /= 0) a(1:n, 1:n) = a(1:n, 1:n)*scale(one, -power)
  end subroutine normalize_entries

  pure logical function is_symmetric(n, a, lda)
    integer, intent(in) :: n, lda !< the order and the leading dimension
    real(dp), intent(in) :: a(lda, *) !< the matrix

    integer :: i, j

    is_symmetric = .false.
    do j = 2, n
      do i = 1, j - 1
        if (abs(a(i, j) - a(j, i)) > zero) return
      end do
    end do
    is_symmetric = .true.
  end function is_symmetric

  !> B := Qᵀ·B and C := C·Z.
  subroutine transform_signals(n, m, p, q, ldq, z, ldz, b, ldb, c, ldc)
    integer, intent(in) :: n, m, p, ldq, ldz, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(in) :: q(ldq, *), z(ldz, *) !< Q and Z
    real(dp), intent(inout) :: b(ldb, *), c(ldc, *) !< B and C

    real(dp), allocatable :: copy(:)

    if (n == 0) return
    allocate (copy(n*max(m, p, 1)))
    call dlacpy('A', n, m, b, ldb, copy, n)
    call dgemm('T', 'N', n, m, n, one, q, ldq, copy, n, zero, b, ldb)
    if (p == 0) return
    call dlacpy('A', p, n, c, ldc, copy, p)
    call dgemm('N', 'N', p, n, n, one, copy, p, z, ldz, zero, c, ldc)
  end subroutine transform_signals

  !> The similarity by which DGEBAL permutes and scales A.
  subroutine balance_model(n, m, p, a, lda, b, ldb, c, ldc)
    integer, intent(in) :: n, m, p, lda, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the model

    real(dp) :: record(n)
    integer :: j, k, low, high, info

    call dgebal('B', n, a, lda, low, high, record, info)
    do k = 1, n - high + low - 1
      j = merge(n + 1 - k, k - (n - high), k <= n - high)
      if (m > 0) call dswap(m, b(j, 1), ldb, b(nint(record(j)), 1), ldb)
      call dswap(p, c(1, j), 1, c(1, nint(record(j))), 1)
    end do
    do j = low, high
      b(j, 1:m) = b(j, 1:m)/record(j)
      c(1:p, j) = c(1:p, j)*record(j)
    end do
  end subroutine balance_model

  !> Makes A upper Hessenberg and E upper triangular, with exact zeros below. A symmetric matrix stays so.
  subroutine reduce_to_hessenberg(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, p, lda, lde, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the model; with an E, lda and lde are n

    real(dp), allocatable :: work(:), inputs(:, :), outputs(:, :)
    real(dp) :: tau(n)
    integer :: lwork, j, info
    logical :: symmetric

    if (is_hessenberg(standard, n, a, lda, e, lde)) return
    lwork = workspace_for(max(n, m, p))
    allocate (work(lwork))
    if (.not. standard) then
      if (.not. is_banded_below(n, e, lde, 0)) then
        call dgeqrf(n, n, e, lde, tau, work, lwork, info)
        call dormqr('L', 'T', n, n, n, e, lde, tau, a, lda, work, lwork, info)
        call dormqr('L', 'T', n, m, n, e, lde, tau, b, ldb, work, lwork, info)
      end if
      allocate (inputs(m, n), outputs(p, n))
      call copy_transposed(n, m, b, ldb, inputs, max(1, m))
      outputs(:, :) = c(1:p, 1:n)
      call rotate_to_hessenberg(n, 1, n, a, e, m, inputs, p, outputs)
      call copy_transposed(m, n, inputs, max(1, m), b, ldb)
      c(1:p, 1:n) = outputs
      return
    end if
    symmetric = is_symmetric(n, a, lda)
    call dgehrd(n, 1, n, a, lda, tau, work, lwork, info)
    call dormhr('L', 'T', n, m, 1, n, a, lda, tau, b, ldb, work, lwork, info)
    call dormhr('R', 'N', p, n, 1, n, a, lda, tau, c, ldc, work, lwork, info)
    call dlaset('L', n - 2, n - 2, zero, zero, a(3, 1), lda)
    do j = 2, merge(n, 0, symmetric)
      a(1:j - 2, j) = zero
      a(j - 1, j) = a(j, j - 1)
    end do
  end subroutine reduce_to_hessenberg

  !> The Hessenberg form Qᵀ·(A − λE)·Z, with its transformations.
  subroutine hessenberg_form(standard, n, a, lda, e, lde, q, z)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, lda, lde !< the order, at least 2, and the leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *) !< the pencil
    real(dp), intent(out) :: q(n, n), z(n, n) !< Q and Z

    real(dp), allocatable :: work(:)
    real(dp) :: tau(n)
    integer :: info

    allocate (work(workspace_for(n)))
    if (standard) then
      call dgehrd(n, 1, n, a, lda, tau, work, size(work), info)
      call dlacpy('A', n, n, a, lda, q, n)
      call dorghr(n, 1, n, q, n, tau, work, size(work), info)
      if (n > 2) call dlaset('L', n - 2, n - 2, zero, zero, a(3, 1), lda)
      z = q
      return
    end if
    call dlaset('A', n, n, zero, one, q, n)
    call dlaset('A', n, n, zero, one, z, n)
    if (.not. is_banded_below(n, e, lde, 0)) then
      call dgeqrf(n, n, e, lde, tau, work, size(work), info)
      call dormqr('L', 'T', n, n, n, e, lde, tau, a, lda, work, size(work), info)
      call dlacpy('L', n, n, e, lde, q, n)
      call dorgqr(n, n, n, q, n, tau, work, size(work), info)
      call dlaset('L', n - 1, n - 1, zero, zero, e(2, 1), lde)
    end if
    call dgghrd('V', 'I', n, 1, n, a, lda, e, lde, q, n, z, n, info)
  end subroutine hessenberg_form

  logical function is_hessenberg(standard, n, a, lda, e, lde)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, lda, lde !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil

    is_hessenberg = is_banded_below(n, a, lda, 1)
    if (is_hessenberg .and. .not. standard) is_hessenberg = is_banded_below(n, e, lde, 0)
  end function is_hessenberg

  logical function is_banded_below(n, a, lda, width)
    integer, intent(in) :: n, lda, width !< the order, the leading dimension, and the subdiagonals that may be nonzero
    real(dp), intent(in) :: a(lda, *) !< the matrix

    real(dp) :: unused(1)
    integer :: j

    is_banded_below = .false.
    do j = 1, n
      if (j + width >= n) exit
      if (.not. dlange('M', n - j - width, 1, a(j + width + 1, j), lda, unused) <= zero) return
    end do
    is_banded_below = .true.
  end function is_banded_below

  !> The QR iteration on a Hessenberg matrix. With `rows` > 0 it gives the Schur form, and transforms the columns of W.
  subroutine iterate_qr(n, h, ldh, rows, w, wr, wi, failed)
    integer, intent(in) :: n, ldh, rows !< the order, the leading dimension, and the rows of W
    real(dp), intent(inout) :: h(ldh, *), w(max(1, rows), *) !< the matrices
    real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues
    logical, intent(out) :: failed !< the iteration did not converge

    real(dp) :: work(1)
    integer :: power, j, info

    call normalize_entries(n, h, ldh, power)
    if (n > 2 .and. is_symmetric(n, h, ldh)) then
      do j = 1, n
        wr(j) = h(j, j)
        wi(j) = h(min(j + 1, n), j)
      end do
      if (rows == 0) call dsterf(n, wr, wi, info)
      if (rows > 0) call diagonalize_tridiagonal(n, wr, wi, rows, w, info)
      wi = zero
      do j = 1, n
        h(max(j - 1, 1):min(j + 1, n), j) = zero
        h(j, j) = wr(j)
      end do
    else
      call dlaqr0(rows > 0, rows > 0, n, 1, n, h, ldh, wr, wi, 1, rows, w, max(1, rows), work, 1, info)
      if (rows > 0 .and. n > 2) call dlaset('L', n - 2, n - 2, zero, zero, h(3, 1), ldh)
    end if
    failed = info > 0
    if (power == 0) return
    h(1:n, 1:n) = h(1:n, 1:n)*scale(one, power)
    wr = wr*scale(one, power)
    wi = wi*scale(one, power)
  end subroutine iterate_qr

  !> The eigenvalues α/β. One that is infinite becomes the largest real number.
  pure subroutine divide_by_beta(n, wr, wi, beta)
    integer, intent(in) :: n !< the number of eigenvalues
    real(dp), intent(inout) :: wr(n), wi(n) !< α, then α/β
    real(dp), intent(in) :: beta(n) !< β

    integer :: k

    do k = 1, n
      if (max(abs(wr(k)), abs(wi(k)))/huge(one) >= abs(beta(k))) then
        wr(k) = huge(one)
        wi(k) = zero
      else
        wr(k) = wr(k)/beta(k)
        wi(k) = wi(k)/beta(k)
      end if
    end do
    do k = 2, n
      if (wi(k) >= zero .or. wi(k - 1) <= zero) cycle
      wr(k) = wr(k - 1)
      wi(k) = -wi(k - 1)
    end do
  end subroutine divide_by_beta

  !> The eigenvalues of a pencil in Hessenberg form.
  subroutine hessenberg_eigenvalues(standard, n, a, lda, e, lde, wr, wi, failed)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, lda, lde !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil
    real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues
    logical, intent(out) :: failed !< the iteration did not converge

    real(dp), allocatable :: h(:, :), t(:, :)

    failed = .false.
    if (n == 0) return
    allocate (h(n, n), t(n, merge(1, n, standard)))
    h(:, :) = a(1:n, 1:n)
    if (.not. standard) t(:, :) = e(1:n, 1:n)
    call iterate_for_eigenvalues(standard, n, h, t, wr, wi, failed)
  end subroutine hessenberg_eigenvalues

  !> The same in place.
  subroutine iterate_for_eigenvalues(standard, n, h, t, wr, wi, failed)
    logical, intent(in) :: standard !< T is the identity, and is not referenced
    integer, intent(in) :: n !< the order, at least 1
    real(dp), intent(inout) :: h(n, n), t(n, *) !< the pencil; destroyed
    real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues
    logical, intent(out) :: failed !< the iteration did not converge

    real(dp) :: beta(n), work(n), q(1), z(1)
    integer :: info

    if (standard) then
      call iterate_qr(n, h, n, 0, z, wr, wi, failed)
      return
    end if
    call dlaqz0('E', 'N', 'N', n, 1, n, h, n, t, n, wr, wi, beta, q, 1, z, 1, work, n, 0, info)
    failed = info /= 0
    if (.not. failed) call divide_by_beta(n, wr, wi, beta)
  end subroutine iterate_for_eigenvalues

  !> The generalized real Schur form Qᵀ·(A − λE)·Z.
  subroutine pencil_schur(n, a, lda, e, lde, q, z, wr, wi, failed)
    integer, intent(in) :: n, lda, lde !< the order, at least 1, and the leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *) !< the pencil
    real(dp), intent(out) :: q(n, n), z(n, n), wr(n), wi(n) !< the transformations and the eigenvalues
    logical, intent(out) :: failed !< the iteration did not converge

    real(dp) :: beta(n)
    integer :: info

    call pencil_schur_form(.true., n, a, lda, e, lde, q, n, z, n, wr, wi, beta, info)
    failed = info /= 0
    if (.not. failed) call divide_by_beta(n, wr, wi, beta)
  end subroutine pencil_schur

  !> Makes A upper quasi-triangular and E upper triangular.
  subroutine reduce_to_schur(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc, wr, wi, failed)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, p, lda, lde, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the model
    real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues, in the order of the diagonal
    logical, intent(out) :: failed !< the iteration did not converge

    real(dp), allocatable :: q(:, :), z(:, :)
    integer :: order(n), j

    failed = .false.
    if (n == 0) return
    ! Eigenvalues that a permutation isolates stay exact.
    call order_states(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc, order)
    if (.not. standard) then
      allocate (q(n, n), z(n, n))
      call pencil_schur(n, a, lda, e, lde, q, z, wr, wi, failed)
      if (.not. failed) call transform_signals(n, m, p, q, n, z, n, b, ldb, c, ldc)
      return
    end if

    call reduce_to_hessenberg(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc)
    allocate (z(max(1, m + p), n))
    z = zero
    do j = 1, n
      z(1:m, j) = b(j, 1:m)
      z(m + 1:m + p, j) = c(1:p, j)
    end do
    call iterate_qr(n, a, lda, max(1, m + p), z, wr, wi, failed)
    do j = 1, n
      b(j, 1:m) = z(1:m, j)
      c(1:p, j) = z(m + 1:m + p, j)
    end do
  end subroutine reduce_to_schur

end module model_forms
