foreach(name formula palette settings request)
  add_executable(fuzz_${name} fuzz_${name}.c)
  target_link_libraries(fuzz_${name} PRIVATE basins_internal)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
target_sources(fuzz_request PRIVATE ${PROJECT_SOURCE_DIR}/apps/explore/asked.c
  ${PROJECT_SOURCE_DIR}/apps/explore/work.c)
