find_library(CMOCKA_LIBRARY cmocka REQUIRED)
find_library(CJSON_LIBRARY cjson REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(ARB_LIBRARY NAMES flint-arb arb flint REQUIRED) # FLINT 3 has taken Arb in

# The baselines are compiled as their author would, for this very processor.
foreach(name baseline function_baseline recompress)
  add_executable(${name} EXCLUDE_FROM_ALL bench/${name}.c)
  set_target_properties(${name} PROPERTIES C_EXTENSIONS ON)
  target_compile_options(${name} PRIVATE -O3 -march=native $<$<C_COMPILER_ID:GNU>:-fcx-limited-range>)
  target_link_libraries(${name} PRIVATE OpenMP::OpenMP_C PNG::PNG m)
endforeach()
add_custom_target(baselines DEPENDS baseline function_baseline recompress basins_command)
