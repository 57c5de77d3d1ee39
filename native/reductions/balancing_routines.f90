!> The interfaces of TB01ID and TG01AD, for the routines whose EQUIL = 'S' calls them.
module balancing_routines
  use numeric_constants, only: dp
  implicit none
  private
  public :: tb01id, tg01ad

  interface
    subroutine tb01id(job, n, m, p, maxred, a, lda, b, ldb, c, ldc, scale, info)
      import :: dp
      character, intent(in) :: job
      integer, intent(in) :: n, m, p, lda, ldb, ldc
      real(dp), intent(inout) :: maxred, a(lda, *), b(ldb, *), c(ldc, *)
      real(dp), intent(out) :: scale(*)
      integer, intent(out) :: info
    end subroutine tb01id

    subroutine tg01ad(job, l, n, m, p, thresh, a, lda, e, lde, b, ldb, c, ldc, lscale, rscale, dwork, info)
      import :: dp
      character, intent(in) :: job
      integer, intent(in) :: l, n, m, p, lda, lde, ldb, ldc
      real(dp), intent(in) :: thresh
      real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *)
      real(dp), intent(out) :: lscale(*), rscale(*), dwork(*)
      integer, intent(out) :: info
    end subroutine tg01ad
  end interface
end module balancing_routines
