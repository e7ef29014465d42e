// AVX-512 with GFNI, VBMI, VBMI2 and VPOPCNTDQ: Intel from Ice Lake, AMD from Zen 4.
#include "../../generic/prelude.h"

#ifdef BITWALK_X86
#if defined(__GNUC__) && !defined(__clang__)
// GCC 12 warns of the placeholder operands inside its own intrinsics.
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

BITWALK_TARGET_BEGIN(
    "avx2,bmi,bmi2,popcnt,avx512f,avx512dq,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,avx512vpopcntdq,gfni")
#include "../../generic/table.h"
#include "lane_product.h"
#include "list_ones.h"
#include "product_steps.h"
#include "short_rows.h"

namespace bitwalk {

const Kernels kAvx512Kernels = kTableFor<Avx512, LaneProduct<AffineSteps>, LaneProduct<LookupSteps>>;

}  // namespace bitwalk
BITWALK_TARGET_END
#endif
