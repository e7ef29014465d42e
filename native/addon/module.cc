#include "arguments.h"

namespace {

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  auto* state = new bitwalk::AddonState();
  env.SetInstanceData(state);
  Napi::Array isas = Napi::Array::New(env);
  for (const bitwalk::Kernels* kernels : state->kernels) isas.Set(isas.Length(), kernels->name);
  exports.Set("isas", isas);
  exports.Set("fingerprint", BITWALK_FINGERPRINT);
  bitwalk::exportMatrixKernels(exports);
  bitwalk::exportRowKernels(exports);
  bitwalk::exportBlockKernels(exports);
  bitwalk::exportNetKernels(exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(bitwalk, initialize)
