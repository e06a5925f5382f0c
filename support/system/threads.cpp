#include "support/system/threads.h"

#include <pthread.h>

#include <future>
#include <system_error>
#include <utility>
#include <vector>

namespace plateau {
namespace {

// Under `ulimit -s unlimited`, a new thread gets only 2 MB.
void raise_default_stack_size() {
  constexpr std::size_t kUsualBytes = std::size_t{8} << 20;
  pthread_attr_t defaults;
  if (pthread_getattr_default_np(&defaults) != 0) return;
  std::size_t bytes = 0;
  pthread_attr_getstacksize(&defaults, &bytes);
  if (bytes < kUsualBytes && pthread_attr_setstacksize(&defaults, kUsualBytes) == 0) {
    pthread_setattr_default_np(&defaults);
  }
  pthread_attr_destroy(&defaults);
}

}  // namespace

std::optional<std::thread> try_start_thread(std::function<void()> body) {
  raise_default_stack_size();
  try {
    return std::thread(std::move(body));
  } catch (const std::system_error&) {
    return std::nullopt;
  }
}

void run_on_threads(std::size_t count, const std::function<void()>& body) {
  raise_default_stack_size();
  std::vector<std::future<void>> others;
  for (std::size_t wanted = count; others.size() + 1 < wanted;) {
    try {
      others.push_back(std::async(std::launch::async, body));
    } catch (const std::system_error&) {
      wanted = 0;
    }
  }
  body();
  for (std::future<void>& other : others) other.get();
}

}  // namespace plateau
