!> Algebraic Riccati equations by deflating subspaces (Laub 1979; Van Dooren 1981; Arnold and Laub 1984). The pencils
!>
!>   [ A   0   B ]     [ E   0   0 ]          [ A   0   B ]     [ E   0   0 ]
!>   [ Q   Aᵀ  L ] − s [ 0  −Eᵀ  0 ]   and    [ Q  −Eᵀ  L ] − z [ 0  −Aᵀ  0 ]
!>   [ Lᵀ  Bᵀ  R ]     [ 0   0   0 ]          [ Lᵀ  0   R ]     [ 0  −Bᵀ  0 ]
!>
!> are compressed to order 2n, so that R is never inverted. If [U₁; U₂] spans the stable subspace, X·E·U₁ = U₂.
module riccati_pencils
  use numeric_constants, only: dp, zero, one, eps, unit_roundoff
  use lapack, only: dgecon, dgemm, dgeqlf, dgesvx, dgetrf, dgetrs, dlange, dormql, dtrcon
  use equation_matrices, only: copy_transposed, symmetrize
  use real_schur_forms, only: matrix_schur_form, pencil_schur_form
  use schur_reordering, only: reorder_schur_form
  implicit none
  private
  public :: build_pencil, compress_pencil, order_pencil, solution_from_subspace, lagrangian_defect

  !> The failures, numbered as in SB02OD and SG02AD.
  integer, parameter, public :: pencil_singular = 1, iteration_failed = 2, swap_failed = 3, order_spoilt = 4, wrong_dimension = 5

contains

  !> The leading 2n×2n part of the pencil S − λT. Where G = B·R⁻¹·Bᵀ stands for B and R, the caller subtracts it from the
  !> upper right block of S (continuous) or adds it to that of T (discrete). In continuous time the second block row is
  !> negated, so that with E = I the matrix S is Hamiltonian and T is the identity.
  subroutine build_pencil(discrete, n, a, lda, e, lde, q, s, lds, t, ldt)
    logical, intent(in) :: discrete !< which pencil
    integer, intent(in) :: n, lda, lde, lds, ldt !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *), q(n, n) !< Q is full
    real(dp), intent(inout) :: s(lds, *), t(ldt, *) !< the pencil, on exit

    s(1:n, 1:n) = a(1:n, 1:n)
    s(1:n, n + 1:2*n) = zero
    s(n + 1:2*n, 1:n) = -q
    t(1:2*n, 1:2*n) = zero
    t(1:n, 1:n) = e(1:n, 1:n)
    if (discrete) then
      call copy_transposed(n, n, e, lde, s(n + 1, n + 1), lds)
      call copy_transposed(n, n, a, lda, t(n + 1, n + 1), ldt)
    else
      call copy_transposed(n, n, a, lda, s(n + 1, n + 1), lds)
      s(n + 1:2*n, n + 1:2*n) = -s(n + 1:2*n, n + 1:2*n)
      call copy_transposed(n, n, e, lde, t(n + 1, n + 1), ldt)
    end if
  end subroutine build_pencil

  !> Borders the pencil of `build_pencil` with B, L and R, and deflates that border by a QL factorization.
  subroutine compress_pencil(discrete, n, m, b, ldb, l, r, s, lds, t, ldt, rcond)
    logical, intent(in) :: discrete !< which pencil
    integer, intent(in) :: n, m, ldb, lds, ldt !< the sizes; the leading dimensions, of S and T at least 2n + m
    real(dp), intent(in) :: b(ldb, *), l(n, m), r(m, m) !< R is full
    real(dp), intent(inout) :: s(lds, *), t(ldt, *) !< the pencil
    real(dp), intent(out) :: rcond !< of the triangular factor; 0 means that the pencil is singular

    real(dp), allocatable :: border(:, :), tau(:), work(:)
    integer, allocatable :: iwork(:)
    integer :: rows, info

    rcond = one
    if (m == 0) return
    rows = 2*n + m
    allocate (border(rows, m), tau(m), work(64*rows + 4160), iwork(m))
    s(2*n + 1:rows, 1:2*n) = zero
    t(2*n + 1:rows, 1:2*n) = zero
    call copy_transposed(n, m, l, n, s(2*n + 1, 1), lds)
    if (discrete) then
      call copy_transposed(n, m, b, ldb, t(2*n + 1, n + 1), ldt)
      t(2*n + 1:rows, n + 1:2*n) = -t(2*n + 1:rows, n + 1:2*n)
    else
      call copy_transposed(n, m, b, ldb, s(2*n + 1, n + 1), lds)
    end if
    border(1:n, :) = b(1:n, 1:m)
    border(n + 1:2*n, :) = -l
    border(2*n + 1:rows, :) = r
    call dgeqlf(rows, m, border, rows, tau, work, size(work), info)
    call dormql('L', 'T', rows, 2*n, m, border, rows, tau, s, lds, work, size(work), info)
    call dormql('L', 'T', rows, 2*n, m, border, rows, tau, t, ldt, work, size(work), info)
    call dtrcon('1', 'L', 'N', m, border(2*n + 1, 1), rows, rcond, work, iwork, info)
  end subroutine compress_pencil

  !> The ordered Schur form of the pencil of order 2n, and its right transformation.
  subroutine order_pencil(discrete, general, stable_first, n, s, lds, t, ldt, u, ldu, alphar, alphai, beta, status)
    logical, intent(in) :: discrete, stable_first !< which n eigenvalues lead
    logical, intent(in) :: general !< if not, T is the identity and is not touched
    integer, intent(in) :: n, lds, ldt, ldu !< half the order, and the leading dimensions
    real(dp), intent(inout) :: s(lds, *), t(ldt, *) !< the pencil, then its Schur form
    real(dp), intent(inout) :: u(ldu, *) !< the transformation, on exit
    real(dp), intent(out) :: alphar(2*n), alphai(2*n), beta(2*n) !< the eigenvalues
    integer, intent(out) :: status !< 0 or one of the module's failures

    real(dp) :: no_q(1, 1)
    logical :: selected(2*n), failed
    integer :: leading

    if (general) then
      call pencil_schur_form(.false., 2*n, s, lds, t, ldt, no_q, 1, u, ldu, alphar, alphai, beta, status)
    else
      call matrix_schur_form(2*n, s, lds, u, ldu, alphar, alphai, status)
      beta = one
    end if
    if (status /= 0) then
      status = iteration_failed
      return
    end if
    call select_eigenvalues()
    leading = count(selected)
    call reorder_schur_form(general, .false., 2*n, selected, s, lds, t, ldt, no_q, 1, u, ldu, alphar, alphai, beta, failed)
    call select_eigenvalues()
    if (leading /= n) status = wrong_dimension
    if (count(selected(1:leading)) /= leading .or. count(selected) /= leading) status = order_spoilt
    if (failed) status = swap_failed

  contains

    subroutine select_eigenvalues()
      real(dp) :: excess
      integer :: k

      do k = 1, 2*n
        if (discrete) then
          excess = hypot(alphar(k), alphai(k)) - abs(beta(k))
        else
          excess = sign(one, beta(k))*alphar(k)
          if (abs(beta(k)) <= zero) excess = one
        end if
        selected(k) = stable_first .eqv. excess < zero
      end do
    end subroutine select_eigenvalues

  end subroutine order_pencil

  !> X from X·V₁ = V₂.
  subroutine solution_from_subspace(refine, n, v1, ld1, v2, ld2, x, ldx, rcond, growth, singular)
    logical, intent(in) :: refine !< whether to equilibrate, and refine iteratively
    integer, intent(in) :: n, ld1, ld2, ldx !< the order and the leading dimensions
    real(dp), intent(in) :: v1(ld1, *), v2(ld2, *) !< E·U₁ and U₂
    real(dp), intent(inout) :: x(ldx, *) !< symmetric, on exit
    real(dp), intent(out) :: rcond !< of V₁
    real(dp), intent(out) :: growth !< the reciprocal pivot growth, if `refine`
    logical, intent(out) :: singular !< whether V₁ is singular to working precision

    real(dp), allocatable :: system(:, :), factors(:, :), right(:, :)
    real(dp) :: work(4*n), rows(n), columns(n), forward(n), backward(n), norm
    integer :: pivots(n), iwork(n), info
    character :: scaled

    allocate (system(n, n))
    call copy_transposed(n, n, v1, ld1, system, n)
    growth = one
    rcond = zero
    if (refine) then
      allocate (factors(n, n), right(n, n))
      call copy_transposed(n, n, v2, ld2, right, n)
      call dgesvx('E', 'N', n, n, system, n, factors, n, pivots, scaled, rows, columns, right, n, x, ldx, rcond, &
                  forward, backward, work, iwork, info)
      growth = work(1)
    else
      norm = dlange('I', n, n, system, n, work)
      call dgetrf(n, n, system, n, pivots, info)
      if (info == 0) then
        call dgecon('I', n, system, n, norm, rcond, work, iwork, info)
        call copy_transposed(n, n, v2, ld2, x, ldx)
        call dgetrs('N', n, n, system, n, pivots, x, ldx, info)
      end if
    end if
    singular = .not. rcond >= unit_roundoff
    call symmetrize(n, x, ldx)
  end subroutine solution_from_subspace

  !> V₁ᵀ·V₂ is symmetric if X is. Eigenvalues close to the boundary spoil that: 1 means noticeably, 2 altogether.
  integer function lagrangian_defect(n, v1, ld1, v2, ld2) result(defect)
    integer, intent(in) :: n, ld1, ld2 !< the order and the leading dimensions
    real(dp), intent(in) :: v1(ld1, *), v2(ld2, *) !< E·U₁ and U₂

    real(dp), allocatable :: product(:, :), skew(:, :)
    real(dp) :: asymmetry, unused(1)

    allocate (product(n, n), skew(n, n))
    call dgemm('T', 'N', n, n, n, one, v1, ld1, v2, ld2, zero, product, n)
    call copy_transposed(n, n, product, n, skew, n)
    skew(:, :) = skew - product
    asymmetry = dlange('1', n, n, skew, n, unused)
    defect = 0
    if (asymmetry <= sqrt(eps)*dlange('1', n, n, v1, ld1, unused)) return
    defect = merge(2, 1, 10*asymmetry > dlange('1', n, n, product, n, unused))
  end function lagrangian_defect

end module riccati_pencils
