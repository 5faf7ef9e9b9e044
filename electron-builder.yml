appId: org.sdbs.workbench
copyright: Copyright © 2026 The SDBS Workbench authors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: assets/icon.png
directories:
  output: release
  buildResources: assets
publish: null

# Both addons use Node-API, so the binaries made for Node load in Electron as they are.
npmRebuild: false
beforePack: ./scripts/check-kernel.js

files:
  - dist/{bin,preload,renderer,src-main,src-shared}/**
  - migrations/*.sql
  - assets/icon.png
  - LICENSE
  - src-main/kernel/build/Release/sdbs_kernel.node
  # Nothing is compiled on the user's machine.
  - '!**/node_modules/{node-gyp,node-addon-api}{,/**}'
  - '!**/node_modules/better-sqlite3/{build,deps,src}{,/**}'
  - '!**/node_modules/exceljs/dist{,/**}'
  - '!**/node_modules/**/*.map'

# The system's loader cannot read an archive.
asarUnpack:
  - '**/*.node'

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping fuses breaks the ad-hoc signature, without which Apple silicon refuses an unsigned app.
  resetAdHocDarwinSignature: true

# Each installer is built on its own system and processor, as the kernel is.
linux:
  # The deb brings the AppArmor profile that the sandbox needs on Ubuntu 24.04. An AppImage cannot.
  target: [deb, AppImage]
  maintainer: The SDBS Workbench authors
  category: Science
  syncDesktopName: true
toolsets:
  # The default runtime needs libfuse2, which Ubuntu lacks since 22.04, and turns the sandbox off.
  appimage: 1.0.3
deb:
  # electron-builder's own list, with the oldest glibc and the two libraries that it leaves out.
  depends:
    - libc6 (>= 2.34)
    - libasound2t64 | libasound2
    - libgbm1
    - libgtk-3-0
    - libnotify4
    - libnss3
    - libxss1
    - libxtst6
    - xdg-utils
    - libatspi2.0-0
    - libuuid1
    - libsecret-1-0
extraMetadata:
  # No deb is built without one, and the project has no site.
  homepage: file:///usr/share/doc/sdbs-workbench
win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.finance
  minimumSystemVersion: '13.0'
