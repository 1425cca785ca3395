{
  "targets": [
    {
      "target_name": "ulmus",
      "sources": ["<!@(node scripts/install/gyp-values.js sources)"],
      "include_dirs": ["native", "<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      "variables": {
        # No contraction into fused multiply-adds: every instruction set must give the same bits.
        "compiler_flags": [
          "-std=c++17", "-O3", "-fexceptions", "-ffp-contract=off", "-fno-math-errno",
          "-fvisibility=hidden", "-Wno-psabi", "<!@(node scripts/install/gyp-values.js cflags)"
        ]
      },
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["<@(compiler_flags)"],
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0",
        "OTHER_CPLUSPLUSFLAGS": ["<@(compiler_flags)"]
      },
      "libraries": ["<!@(node scripts/install/gyp-values.js libs)"]
    }
  ]
}
