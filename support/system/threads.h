#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <thread>

namespace plateau {

// Nothing if the system refuses. The thread has at least the usual stack of a main thread.
std::optional<std::thread> try_start_thread(std::function<void()> body);

// Runs the body on the caller's thread and on up to count - 1 others, as many as the system grants.
// Each has at least the usual stack of a main thread. An exception is thrown again here.
void run_on_threads(std::size_t count, const std::function<void()>& body);

}  // namespace plateau
