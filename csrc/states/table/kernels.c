#include "kernels.h"

#include "kernel_loops.h"

rc_kernels rc_choose_kernels(bool portable) {
#ifdef RC_AVX2
    if (!portable && rc_has_avx2())
        return rc_kernels_avx2();
#endif
    (void)portable;
    return (rc_kernels){scan, scan_block, transfer};
}
