// Kernels of base-2 digital nets.
#include "../generic/prelude.h"
