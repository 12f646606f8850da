cmake_minimum_required(VERSION 3.19)
project(leapwave LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
option(LEAPWAVE_WERROR "Treat warnings as errors" OFF)

# binding.gyp reads the same list.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS native/sources.json)
file(READ native/sources.json SOURCE_LISTS)
function(sources_of group result)
  string(JSON listed GET "${SOURCE_LISTS}" ${group})
  string(REGEX MATCHALL "native/[^\"]+" files "${listed}")
  set(${result} ${files} PARENT_SCOPE)
endfunction()
sources_of(core CORE_SOURCES)
sources_of(binding BINDING_SOURCES)
sources_of(kernels KERNEL_SOURCES)

include_directories(native)
if(MSVC)
  add_compile_options(/W3 /EHsc /fp:precise $<$<BOOL:${LEAPWAVE_WERROR}>:/WX>)
  set(FLAGS_avx2 /arch:AVX2)
  set(FLAGS_avx512 /arch:AVX512)
else()
  # Contraction stays off so that every variant of a loop rounds alike; the kernels fuse by hand.
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize -DNDEBUG")
  add_compile_options(-Wall -Wextra -ffp-contract=off -fno-math-errno $<$<BOOL:${LEAPWAVE_WERROR}>:-Werror>)
  set(FLAGS_avx2 -mavx2 -mfma)
  set(FLAGS_avx512 -mavx512f -mavx2 -mfma)
endif()

find_package(Threads REQUIRED)
add_library(leapwave SHARED ${CORE_SOURCES} ${BINDING_SOURCES} ${CMAKE_JS_SRC})
target_link_libraries(leapwave PRIVATE Threads::Threads ${CMAKE_DL_LIBS} ${CMAKE_JS_LIB})

# The kernels are compiled once per instruction set, each in a namespace of its own.
set(INSTRUCTION_SETS baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND INSTRUCTION_SETS avx2 avx512)
endif()
foreach(isa ${INSTRUCTION_SETS})
  add_library(kernels_${isa} STATIC ${KERNEL_SOURCES})
  target_compile_definitions(kernels_${isa} PRIVATE LEAPWAVE_ISA=${isa})
  target_compile_options(kernels_${isa} PRIVATE ${FLAGS_${isa}})
  target_link_libraries(leapwave PRIVATE kernels_${isa})
endforeach()

execute_process(COMMAND node -p "require('node-addon-api').include_dir" WORKING_DIRECTORY ${CMAKE_SOURCE_DIR}
                OUTPUT_VARIABLE ADDON_API_INCLUDE OUTPUT_STRIP_TRAILING_WHITESPACE)
execute_process(COMMAND node -p "path.resolve(process.execPath, '../../include/node')"
                OUTPUT_VARIABLE NODE_INCLUDE OUTPUT_STRIP_TRAILING_WHITESPACE)
target_include_directories(leapwave SYSTEM PRIVATE ${ADDON_API_INCLUDE} ${CMAKE_JS_INC} ${NODE_INCLUDE})
target_compile_definitions(leapwave PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_ADDON_API_CPP_EXCEPTIONS_ALL
                                            NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
set_target_properties(leapwave PROPERTIES PREFIX "" SUFFIX ".node")

# On Windows an addon links against an import library for Node, made from the list of symbols that cmake-js carries.
if(MSVC AND CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
  execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET}
                          ${CMAKE_STATIC_LINKER_FLAGS})
endif()
