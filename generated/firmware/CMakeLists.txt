cmake_minimum_required(VERSION 3.13)
project(reach C)

add_library(arm2r arm2r/arm2r.c)
target_include_directories(arm2r PUBLIC arm2r)
target_compile_features(arm2r PRIVATE c_std_99)
# The error bounds do not hold under -ffast-math, which the rest of a project may well use.
target_compile_options(arm2r PRIVATE $<$<NOT:$<C_COMPILER_ID:MSVC>>:-fno-fast-math>)
target_link_libraries(arm2r PRIVATE $<$<BOOL:${UNIX}>:m>)

add_executable(reach app/main.c)
target_link_libraries(reach PRIVATE arm2r)
