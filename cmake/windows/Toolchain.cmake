# Cross-builds for 64-bit Windows with Debian's MinGW-w64. See scripts/windows.

set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)
# The archiver of binutils takes minutes over objects with many sections.
set(CMAKE_AR llvm-ar CACHE STRING "")
set(CMAKE_NM llvm-nm CACHE STRING "")
set(CMAKE_RANLIB llvm-ranlib CACHE STRING "")
set(CMAKE_CROSSCOMPILING_EMULATOR wine)

set(CMAKE_FIND_ROOT_PATH /usr/x86_64-w64-mingw32)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)

# A folder compiled as one file has more sections than a plain object file holds.
set(CMAKE_CXX_FLAGS_INIT -Wa,-mbig-obj)
# No library of MinGW is needed beside the program, and the stack is as deep as on Linux.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-static -Wl,--stack,8388608")
# LLD links in a second what takes binutils minutes. Debian's MinGW ignores -fuse-ld.
string(APPEND CMAKE_EXE_LINKER_FLAGS_INIT
       " -fno-use-linker-plugin -specs=${CMAKE_CURRENT_LIST_DIR}/lld.specs")
