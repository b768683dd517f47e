# Builds the libraries through cargo, and defines eccad::eccad and eccad::static.
include(cmake/rust_target.cmake)
include(cmake/toolchain.cmake)
set(rust_places HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
find_program(ECCAD_CARGO cargo ${rust_places} REQUIRED)
find_program(ECCAD_RUSTC NAMES $ENV{RUSTC} rustc ${rust_places} REQUIRED)
eccad_rust_target(rust_target)
include(cmake/names.cmake)

separate_arguments(cargo_flags NATIVE_COMMAND "${ECCAD_CARGO_FLAGS}")
if(rust_target)
  message(STATUS "Building eccad for the Rust target ${rust_target}")
  list(PREPEND cargo_flags --target ${rust_target})
  eccad_toolchain_flags(target_flags)
  eccad_toolchain_environment(environment ${rust_target})
  set(built "${ECCAD_CARGO_TARGET_DIR}/${rust_target}/release")
else()
  set(target_flags "")
  set(environment "")
  set(built "${ECCAD_CARGO_TARGET_DIR}/release")
endif()
list(APPEND environment ECCAD_SONAME=${ECCAD_SONAME})
if(CMAKE_SYSTEM_NAME STREQUAL "Darwin" AND CMAKE_OSX_DEPLOYMENT_TARGET)
  list(APPEND environment MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET})
endif()
if(APPLE AND IS_DIRECTORY "${CMAKE_OSX_SYSROOT}")
  list(APPEND environment "SDKROOT=${CMAKE_OSX_SYSROOT}")
endif()

# The steps after cargo run in ECCAD_LIBRARY_DIR.
set(ECCAD_LIBRARY_DIR "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${ECCAD_LIBRARY_DIR}")
set(copy COMMAND ${CMAKE_COMMAND} -E copy)
if(WIN32)
  set(ECCAD_SHARED_DIR "${PROJECT_BINARY_DIR}/bin")
  set(outputs "${ECCAD_LIBRARY_DIR}/${ECCAD_LINK_NAME}")
  set(steps ${copy} "${built}/${ECCAD_FILE_NAME}" "${ECCAD_SHARED_DIR}/${ECCAD_FILE_NAME}"
            ${copy} "${built}/${ECCAD_LINK_NAME}" ${ECCAD_LINK_NAME})
else()
  set(ECCAD_SHARED_DIR "${ECCAD_LIBRARY_DIR}")
  set(outputs "")
  set(steps ${copy} "${built}/${ECCAD_LINK_NAME}" ${ECCAD_FILE_NAME})
endif()
list(APPEND outputs "${ECCAD_SHARED_DIR}/${ECCAD_FILE_NAME}" "${ECCAD_LIBRARY_DIR}/${ECCAD_STATIC_NAME}")
if(ECCAD_IS_VERSIONED)
  list(APPEND steps
    COMMAND ${CMAKE_COMMAND} -E create_symlink ${ECCAD_FILE_NAME} ${ECCAD_SONAME}
    COMMAND ${CMAKE_COMMAND} -E create_symlink ${ECCAD_SONAME} ${ECCAD_LINK_NAME})
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_OBJCOPY)
  # One object in which only eccad_* is global, so that the archive links beside other Rust libraries.
  file(STRINGS "${PROJECT_SOURCE_DIR}/include/eccad.symbols" functions REGEX "^[^(]*eccad_[a-z0-9_]+\\(")
  list(TRANSFORM functions REPLACE "^[^(]*[ *](eccad_[a-z0-9_]+)\\(.*" "-Wl,-u,\\1")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/eccad.symbols)
  list(APPEND steps
    COMMAND ${CMAKE_C_COMPILER} ${target_flags} -r -nostdlib -Wl,--gc-sections,--force-group-allocation ${functions}
            "${built}/libeccad.a" -o eccad.o
    COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=eccad_* --strip-debug
            --remove-section=.llvmbc --remove-section=.llvmcmd eccad.o
    COMMAND ${CMAKE_COMMAND} -E rm -f libeccad.a
    COMMAND ${CMAKE_AR} rcsD libeccad.a eccad.o)
else()
  list(APPEND steps ${copy} "${built}/${ECCAD_STATIC_NAME}" ${ECCAD_STATIC_NAME})
endif()

if(ECCAD_BUILD_COMMAND)
  set(selection --lib --bins)
  list(APPEND steps ${copy} "${built}/${ECCAD_COMMAND_NAME}" "${PROJECT_BINARY_DIR}/bin/${ECCAD_COMMAND_NAME}")
  list(APPEND outputs "${PROJECT_BINARY_DIR}/bin/${ECCAD_COMMAND_NAME}")
else()
  set(selection --lib --no-default-features --features capi)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/*.rs")
add_custom_command(
  OUTPUT ${outputs}
  DEPENDS ${sources} Cargo.toml Cargo.lock build.rs include/eccad.symbols
  COMMAND ${CMAKE_COMMAND} -E env ${environment} ${ECCAD_CARGO} build --release --locked ${selection}
          --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml" --target-dir "${ECCAD_CARGO_TARGET_DIR}" ${cargo_flags}
  ${steps}
  WORKING_DIRECTORY "${ECCAD_LIBRARY_DIR}"
  COMMENT "Building eccad with cargo"
  USES_TERMINAL VERBATIM)
add_custom_target(eccad_cargo ALL DEPENDS ${outputs})

set(ECCAD_INCLUDE_DIR "${PROJECT_SOURCE_DIR}/include")
set(ECCAD_SCOPE GLOBAL)
include(cmake/targets.cmake)
add_dependencies(eccad::eccad eccad_cargo)
add_dependencies(eccad::static eccad_cargo)
