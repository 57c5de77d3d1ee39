!> Orthogonal reductions of a model (A − λE, B, C) to Hessenberg and to real Schur form. For E = I the transformations
!> act on B and C directly and are never formed, which saves a third of the work.
module model_forms
  use lapack, only: dgebal, dgehrd, dgemm, dgeqrf, dgghrd, dlacpy, dlange, dlaqr0, dlaqz0, dlaset, dorghr, dorgqr, dormhr, &
                    dormqr, dswap
  use numeric_constants, only: dp, zero, one
  use real_schur_forms, only: pencil_schur_form
  implicit none
  private
  public :: reduce_to_hessenberg, reduce_to_schur, hessenberg_eigenvalues, pencil_schur, transform_signals, divide_by_beta
  public :: balance_model, hessenberg_form, is_hessenberg, workspace_for, frobenius_norm

contains

  !> A workspace on which each of LAPACK's blocked routines runs at its best.
  pure integer function workspace_for(n)
    integer, intent(in) :: n !< the largest dimension of the matrices

    workspace_for = 200*n + 8192
  end function workspace_for

  real(dp) function frobenius_norm(m, n, a, lda)
    integer, intent(in) :: m, n, lda !< the size and the leading dimension
    real(dp), intent(in) :: a(lda, *) !< the matrix

    real(dp) :: unused(1)

    frobenius_norm = dlange('F', m, n, a, lda, unused)
  end function frobenius_norm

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
  subroutine balance_model(job, n, m, p, a, lda, b, ldb, c, ldc)
    character, intent(in) :: job !< 'P' permute, or 'B' scale too
    integer, intent(in) :: n, m, p, lda, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the model

    real(dp) :: record(n)
    integer :: j, k, low, high, info

    call dgebal(job, n, a, lda, low, high, record, info)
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

  !> Makes A upper Hessenberg and E upper triangular, with exact zeros below.
  subroutine reduce_to_hessenberg(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, p, lda, lde, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the model

    real(dp), allocatable :: work(:), q(:, :), z(:, :)
    real(dp) :: tau(n)
    integer :: lwork, info

    if (is_hessenberg(standard, n, a, lda, e, lde)) return
    if (.not. standard) then
      allocate (q(n, n), z(n, n))
      call hessenberg_form(standard, n, a, lda, e, lde, q, z)
      call transform_signals(n, m, p, q, n, z, n, b, ldb, c, ldc)
      return
    end if
    lwork = workspace_for(max(n, m, p))
    allocate (work(lwork))
    call dgehrd(n, 1, n, a, lda, tau, work, lwork, info)
    call dormhr('L', 'T', n, m, 1, n, a, lda, tau, b, ldb, work, lwork, info)
    call dormhr('R', 'N', p, n, 1, n, a, lda, tau, c, ldc, work, lwork, info)
    call dlaset('L', n - 2, n - 2, zero, zero, a(3, 1), lda)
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

  pure logical function is_hessenberg(standard, n, a, lda, e, lde)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, lda, lde !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil

    is_hessenberg = is_banded_below(n, a, lda, 1)
    if (is_hessenberg .and. .not. standard) is_hessenberg = is_banded_below(n, e, lde, 0)
  end function is_hessenberg

  pure logical function is_banded_below(n, a, lda, width)
    integer, intent(in) :: n, lda, width !< the order, the leading dimension, and the subdiagonals that may be nonzero
    real(dp), intent(in) :: a(lda, *) !< the matrix

    integer :: j

    is_banded_below = .false.
    do j = 1, n
      if (any(abs(a(j + width + 1:n, j)) > zero)) return
    end do
    is_banded_below = .true.
  end function is_banded_below

  !> The QR iteration on a Hessenberg matrix. With `rows` > 0 it gives the Schur form, and transforms the columns of W.
  subroutine iterate_qr(n, h, ldh, rows, w, wr, wi, failed)
    integer, intent(in) :: n, ldh, rows !< the order, the leading dimension, and the rows of W
    real(dp), intent(inout) :: h(ldh, *), w(max(1, rows), *) !< the matrices
    real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues
    logical, intent(out) :: failed !< the iteration did not converge

    real(dp), allocatable :: work(:)
    real(dp) :: unit
    integer :: info

    ! The tests for deflation take entries near underflow for zeros.
    unit = scale(one, max(-1000, min(1000, exponent(maxval(abs(h(1:n, 1:n)))))))
    h(1:n, 1:n) = h(1:n, 1:n)*(one/unit)
    allocate (work(workspace_for(n)))
    call dlaqr0(rows > 0, rows > 0, n, 1, n, h, ldh, wr, wi, 1, rows, w, max(1, rows), work, size(work), info)
    failed = info > 0
    if (n > 2) call dlaset('L', n - 2, n - 2, zero, zero, h(3, 1), ldh)
    h(1:n, 1:n) = h(1:n, 1:n)*unit
    wr = wr*unit
    wi = wi*unit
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
    real(dp) :: beta(n), work(n), q(1), z(1)
    integer :: info

    failed = .false.
    if (n == 0) return
    allocate (h(n, n))
    call dlacpy('A', n, n, a, lda, h, n)
    if (standard) then
      call iterate_qr(n, h, n, 0, z, wr, wi, failed)
      return
    end if
    allocate (t(n, n))
    call dlacpy('A', n, n, e, lde, t, n)
    call dlaqz0('E', 'N', 'N', n, 1, n, h, n, t, n, wr, wi, beta, q, 1, z, 1, work, n, 0, info)
    failed = info /= 0
    if (.not. failed) call divide_by_beta(n, wr, wi, beta)
  end subroutine hessenberg_eigenvalues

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
    integer :: j

    failed = .false.
    if (n == 0) return
    if (.not. standard) then
      allocate (q(n, n), z(n, n))
      call pencil_schur(n, a, lda, e, lde, q, z, wr, wi, failed)
      if (.not. failed) call transform_signals(n, m, p, q, n, z, n, b, ldb, c, ldc)
      return
    end if

    ! Eigenvalues that a permutation isolates stay exact.
    call balance_model('P', n, m, p, a, lda, b, ldb, c, ldc)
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
