# Hands CMake's toolchain to cargo, which links with it and builds one dependency's assembly with it.

# The flags that point the C compiler at the target.
function(eccad_toolchain_flags result)
  separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
  foreach(setting TARGET EXTERNAL_TOOLCHAIN)
    if(CMAKE_C_COMPILER_${setting} AND CMAKE_C_COMPILE_OPTIONS_${setting})
      list(APPEND flags "${CMAKE_C_COMPILE_OPTIONS_${setting}}${CMAKE_C_COMPILER_${setting}}")
    endif()
  endforeach()
  if(CMAKE_SYSROOT AND CMAKE_C_COMPILE_OPTIONS_SYSROOT)
    list(APPEND flags "${CMAKE_C_COMPILE_OPTIONS_SYSROOT}${CMAKE_SYSROOT}")
  endif()
  set(${result} "${flags}" PARENT_SCOPE)
endfunction()

# The environment in which cargo builds for `target`, as a list of NAME=VALUE. Build scripts keep the host's tools.
function(eccad_toolchain_environment result target)
  string(MAKE_C_IDENTIFIER "${target}" suffix)
  string(TOUPPER "CARGO_TARGET_${suffix}" prefix)
  set(environment "CC_${suffix}=${CMAKE_C_COMPILER}")

  if(target MATCHES "-msvc$")
    list(APPEND environment "${prefix}_LINKER=${CMAKE_LINKER}")
  else()
    eccad_toolchain_flags(flags)
    list(TRANSFORM flags REPLACE "^(.+)$" "'\\1'" OUTPUT_VARIABLE c_flags)
    list(JOIN c_flags " " c_flags)
    separate_arguments(linker_flags NATIVE_COMMAND "${CMAKE_SHARED_LINKER_FLAGS}")
    list(APPEND flags ${linker_flags})
    list(JOIN flags "|" link_flags)
    list(APPEND environment "${prefix}_LINKER=${CMAKE_C_COMPILER}" "AR_${suffix}=${CMAKE_AR}"
      CC_SHELL_ESCAPED_FLAGS=1 "CFLAGS_${suffix}=${c_flags}" "ECCAD_LINK_FLAGS=${link_flags}")
  endif()
  if(target MATCHES "-musl")
    # By default Rust links musl statically, and then makes no shared library.
    list(APPEND environment "${prefix}_RUSTFLAGS=-Ctarget-feature=-crt-static")
  endif()
  set(${result} "${environment}" PARENT_SCOPE)
endfunction()
