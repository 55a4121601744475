#include "kernels.h"

#ifdef RC_AVX2
#define RC_SIMD_AVX2
#include "kernel_loops.h"

rc_kernels rc_kernels_avx2(void) {
    return (rc_kernels){scan, scan_block, transfer};
}
#endif
