// Bindings of the base-2 net kernels in ../nets/. lib/kernels/nets.ts declares them, and picks them or their
// TypeScript twins by `nativeCore()`.
#include "arguments.h"

namespace bitwalk {

void exportNetKernels(Napi::Object) {}

}  // namespace bitwalk
