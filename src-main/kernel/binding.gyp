{
  "targets": [
    {
      "target_name": "sdbs_kernel",
      "sources": ["addon.cc", "network.cc", "cpu.cc", "isa_avx512.cc", "isa_avx2.cc", "isa_baseline.cc"],
      "include_dirs": ["<!(node -p \"path.dirname(require.resolve('node-addon-api'))\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_ADDON_API_CPP_EXCEPTIONS_ALL"],
      # No -march flag: each isa_*.cc names its own target, and cpu.cc picks one at run time.
      "cflags_cc": ["-O3", "-ffp-contract=fast", "-fvisibility=hidden"],
      "cflags_cc!": ["-fno-exceptions"],
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0",
        "OTHER_CPLUSPLUSFLAGS": ["$(inherited)", "-ffp-contract=fast"]
      },
      "conditions": [
        ["OS=='win'", {
          # MSVC has no vector types, so Windows builds with Visual Studio's Clang.
          "msbuild_toolset": "ClangCL",
          "defines!": ["_HAS_EXCEPTIONS=0"],
          "msvs_settings": {
            "VCCLCompilerTool": {
              "ExceptionHandling": 1,
              "AdditionalOptions": ["/clang:-O3", "/clang:-ffp-contract=fast"]
            }
          }
        }]
      ]
    }
  ]
}
