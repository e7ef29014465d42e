{
  "variables": { "portable_libc%": "none" },
  "targets": [
    {
      "target_name": "bitwalk",
      "sources": [
        "native/addon/arguments.cc",
        "native/addon/block_bindings.cc",
        "native/addon/matrix_bindings.cc",
        "native/addon/module.cc",
        "native/addon/net_bindings.cc",
        "native/addon/row_bindings.cc",
        "native/block_drivers.cc",
        "native/dispatch.cc",
        "native/isa/avx2.cc",
        "native/isa/avx512/avx512.cc",
        "native/isa/neon.cc",
        "native/isa/portable.cc",
        "native/nets/nets.cc",
        "native/product_drivers.cc",
        "native/row_drivers.cc",
        "native/scratch.cc",
        "native/sparse_drivers.cc",
        "native/word_drivers.cc"
      ],
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": [
        "NAPI_VERSION=8",
        "NAPI_CPP_EXCEPTIONS",
        "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
        "BITWALK_FINGERPRINT=\"<!(node native/fingerprint.cjs)\""
      ],
      "defines!": ["_HAS_EXCEPTIONS=0"],
      "cflags!": ["-fno-exceptions"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-O3", "-fvisibility=hidden", "-fno-strict-aliasing"],
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_OPTIMIZATION_LEVEL": "3",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0"
      },
      "msvs_settings": {
        "VCCLCompilerTool": { "ExceptionHandling": 1, "AdditionalOptions": ["/utf-8"] }
      },
      "conditions": [
        ["portable_libc!='none'", {
          "cflags_cc": ["-std=gnu++17", "-ffunction-sections", "-fdata-sections"],
          "ldflags": ["-Wl,--gc-sections", "-Wl,--version-script=../native/prebuilt/exports.map"]
        }],
        ["portable_libc=='glibc'", { "sources": ["native/prebuilt/old_libstdcxx.cc"] }],
        ["portable_libc=='musl'", {
          "sources": ["native/prebuilt/musl.cc"],
          "ldflags": ["-nodefaultlibs", "-L/usr/lib/x86_64-linux-musl"],
          "libraries": ["-l:libstdc++.a", "-lgcc_eh", "-lgcc", "-l:libc.so"]
        }]
      ]
    }
  ]
}
