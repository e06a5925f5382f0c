// Lets an inner loop use the instructions of newer processors in a binary that runs on all.
#pragma once

namespace plateau::engine {

#ifdef __x86_64__
template <class Body>
[[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] auto with_avx2_and_bmi(const Body& body) {
  return body();
}
#endif

// All that the body calls is compiled twice, so it should call little.
template <class Body>
auto with_best_instructions(const Body& body) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    return with_avx2_and_bmi(body);
#endif
  return body();
}

}  // namespace plateau::engine
